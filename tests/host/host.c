/* A small FMI host for Wine, Valgrind and the benchmarks.
 *
 *   host LIBRARY RESOURCE_URI GUID STEPS STEP_SIZE REFERENCE...
 *
 * Steps an FMU that needs no inputs, serialises and restores its state half way, frees and unloads
 * it, and prints the Real variables asked for. */
#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#define OPEN(path) (void *)LoadLibraryA(path)
#define FIND(library, name) (void *)GetProcAddress(library, name)
#define CLOSE(library) FreeLibrary(library)
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define FIND(library, name) dlsym(library, name)
#define CLOSE(library) dlclose(library)
#endif

#define CALL(name, types, ...) require(((int(*) types)FIND(library, #name))(__VA_ARGS__) == 0, #name)

static void require(int succeeded, const char *what) {
    if (!succeeded) {
        fprintf(stderr, "%s failed\n", what);
        exit(1);
    }
}

static void log_line(void *environment, const char *name, int status, const char *category, const char *format, ...) {
    fprintf(stderr, "%s\n", format);
}

static void save_and_restore(void *library, void *fmu) {
    void *state = NULL, *restored = NULL;
    size_t size;
    CALL(fmi2GetFMUstate, (void *, void **), fmu, &state);
    CALL(fmi2SerializedFMUstateSize, (void *, void *, size_t *), fmu, state, &size);
    char *bytes = malloc(size);
    CALL(fmi2SerializeFMUstate, (void *, void *, char *, size_t), fmu, state, bytes, size);
    CALL(fmi2Reset, (void *), fmu);
    CALL(fmi2DeSerializeFMUstate, (void *, char *, size_t, void **), fmu, bytes, size, &restored);
    CALL(fmi2SetFMUstate, (void *, void *), fmu, restored);
    /* The other state is left for fmi2FreeInstance, as careless hosts do. */
    CALL(fmi2FreeFMUstate, (void *, void **), fmu, &state);
    free(bytes);
}

int main(int count, char **arguments) {
    require(count > 5, "reading the arguments");
    void *library = OPEN(arguments[1]);
    require(library != NULL, "loading the library");
    void *callbacks[5] = {(void *)log_line};
    void *(*instantiate)(const char *, int, const char *, const char *, void *, int, int) = FIND(library, "fmi2Instantiate");
    int (*do_step)(void *, double, double, int) = FIND(library, "fmi2DoStep");
    void *fmu = instantiate("host", 1, arguments[3], arguments[2], callbacks, 0, 0);
    require(fmu != NULL, "fmi2Instantiate");

    CALL(fmi2EnterInitializationMode, (void *), fmu);
    CALL(fmi2ExitInitializationMode, (void *), fmu);
    long steps = atol(arguments[4]);
    double step = atof(arguments[5]);
    for (long done = 0; done < steps; done++) {
        require(do_step(fmu, done * step, step, 1) == 0, "fmi2DoStep");
        if (done == steps / 2) save_and_restore(library, fmu);
    }
    CALL(fmi2Terminate, (void *), fmu);
    for (int index = 6; index < count; index++) {
        unsigned reference = atoi(arguments[index]);
        double value;
        CALL(fmi2GetReal, (void *, unsigned *, size_t, double *), fmu, &reference, 1, &value);
        printf("%.17g\n", value);
    }
    ((void (*)(void *))FIND(library, "fmi2FreeInstance"))(fmu);
    CLOSE(library);
    return 0;
}
