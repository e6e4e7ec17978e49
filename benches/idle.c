/* An FMU's binary that computes nothing: what stepping costs when the FMU costs nothing. */
#include <stddef.h>

static double values[4096];

const char *fmi2GetTypesPlatform(void) { return "default"; }
const char *fmi2GetVersion(void) { return "2.0"; }
void *fmi2Instantiate(void) { return values; }

int fmi2SetReal(void *fmu, const unsigned *references, size_t count, const double *given) {
    for (size_t index = 0; index < count; index++) values[references[index]] = given[index];
    return 0;
}

int fmi2GetReal(void *fmu, const unsigned *references, size_t count, double *wanted) {
    for (size_t index = 0; index < count; index++) wanted[index] = values[references[index]];
    return 0;
}

#define IDLE(name) int fmi2##name(void) { return 0; }
IDLE(SetDebugLogging) IDLE(FreeInstance) IDLE(SetupExperiment) IDLE(EnterInitializationMode)
IDLE(ExitInitializationMode) IDLE(Terminate) IDLE(Reset) IDLE(GetInteger) IDLE(GetBoolean) IDLE(GetString)
IDLE(SetInteger) IDLE(SetBoolean) IDLE(SetString) IDLE(GetFMUstate) IDLE(SetFMUstate) IDLE(FreeFMUstate)
IDLE(SerializedFMUstateSize) IDLE(SerializeFMUstate) IDLE(DeSerializeFMUstate) IDLE(GetDirectionalDerivative)
IDLE(SetRealInputDerivatives) IDLE(GetRealOutputDerivatives) IDLE(DoStep) IDLE(CancelStep) IDLE(GetStatus)
IDLE(GetRealStatus) IDLE(GetIntegerStatus) IDLE(GetBooleanStatus) IDLE(GetStringStatus)
