/* Steps an FMU natively through a table of inputs, over and over, and times it.
 *
 *   replay LIBRARY RESOURCE_URI GUID TABLE INPUTS ROWS STEPS STEP_SIZE UTILISATION DAMAGE
 *
 * The inputs are the first value references. Prints the seconds taken, the two results, the memory
 * of the instance and its growth over the run in kB, and the median and slowest step in seconds. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static long resident_kb(void) {
    long size, resident, shared;
    FILE *file = fopen("/proc/self/statm", "r");
    if (fscanf(file, "%ld %ld %ld", &size, &resident, &shared) != 3) exit(1);
    fclose(file);
    return 4 * (resident - shared);
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

int main(int count, char **arguments) {
    void *library = dlopen(arguments[1], RTLD_NOW);
    void *(*instantiate)(const char *, int, const char *, const char *, void *, int, int) = dlsym(library, "fmi2Instantiate");
    int (*enter)(void *) = dlsym(library, "fmi2EnterInitializationMode");
    int (*leave)(void *) = dlsym(library, "fmi2ExitInitializationMode");
    int (*set)(void *, unsigned *, size_t, double *) = dlsym(library, "fmi2SetReal");
    int (*get)(void *, unsigned *, size_t, double *) = dlsym(library, "fmi2GetReal");
    int (*do_step)(void *, double, double, int) = dlsym(library, "fmi2DoStep");
    long inputs = atol(arguments[5]), rows = atol(arguments[6]), steps = atol(arguments[7]);
    double step = atof(arguments[8]), results[2], *table = malloc(8 * inputs * rows), *least = malloc(8 * rows);
    unsigned references[256], outputs[2] = {atoi(arguments[9]), atoi(arguments[10])};
    for (unsigned index = 0; index < inputs; index++) references[index] = index;
    if (fread(table, 8 * inputs, rows, fopen(arguments[4], "rb")) != rows) return 1;

    long empty = resident_kb(), running = 0;
    void *fmu = instantiate("replay", 1, arguments[3], arguments[2], NULL, 0, 0);
    int status = enter(fmu) | leave(fmu);
    double start = now();
    for (long done = 0; done < steps; done++) {
        status |= set(fmu, references, inputs, table + done % rows * inputs) | do_step(fmu, 0, step, 1);
        if (done == 2 * rows) running = resident_kb();
    }
    status |= get(fmu, outputs, 2, results);
    double seconds = now() - start;
    long growth = resident_kb() - running;

    /* The least time of each step of the cycle, over 20 cycles, is free of the machine's noise. */
    for (long done = 0; done < 20 * rows; done++) {
        long row = (steps + done) % rows;
        double before = now(), unused[2];
        status |= set(fmu, references, inputs, table + row * inputs) | do_step(fmu, 0, step, 1) | get(fmu, outputs, 2, unused);
        double taken = now() - before;
        if (done < rows || taken < least[row]) least[row] = taken;
    }
    qsort(least, rows, 8, ascending);
    printf("%g %.17g %.17g %ld %ld %g %g\n", seconds, results[0], results[1], running - empty, growth, least[rows / 2], least[rows - 1]);
    return status;
}
