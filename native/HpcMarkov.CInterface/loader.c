/* libhpcmarkov.so. Code compiled ahead of time fixes its instruction set, so the engine is built once for each; this loads
 * the widest that the processor runs, from its own directory, and forwards every call to it. */
#define _GNU_SOURCE
#include "hpcmarkov.h"

#include <dlfcn.h>
#include <fenv.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef hpcmarkov_matrix Matrix;
typedef hpcmarkov_operator Operator;

/* Each function's name, parameters and arguments, and what it does first, in case no engine is there to do it. */
#define FUNCTIONS(X) \
    X(description, (const char **text), (text), CLEAR(text)) \
    X(matrix_create, (const double *column, int64_t order, Matrix **matrix), (column, order, matrix), CLEAR(matrix)) \
    X(matrix_destroy, (Matrix *matrix), (matrix), DONE_IF_NULL(matrix)) \
    X(multiply, (const Matrix *matrix, const double *x, double *y, int64_t count, int threads), (matrix, x, y, count, threads), ) \
    X(solve, (const Matrix *matrix, const double *b, double *x, int64_t count, double tolerance, int threads, double *error), \
      (matrix, b, x, count, tolerance, threads, error), ) \
    X(log_determinant, (const Matrix *matrix, int threads, double *value, double *error), (matrix, threads, value, error), ) \
    X(build_power, (const Matrix *matrix, double exponent, double tolerance, int threads, Operator **result), \
      (matrix, exponent, tolerance, threads, result), CLEAR(result)) \
    X(build_log, (const Matrix *matrix, double tolerance, int threads, Operator **result), \
      (matrix, tolerance, threads, result), CLEAR(result)) \
    X(build_markov, (const Matrix *matrix, hpcmarkov_callback function, void *context, double lower, double upper, \
                     double tolerance, int threads, Operator **result), \
      (matrix, function, context, lower, upper, tolerance, threads, result), CLEAR(result)) \
    X(apply, (const Operator *op, const double *x, double *y, int64_t count, int threads), (op, x, y, count, threads), ) \
    X(operator_report, (const Operator *op, int64_t *order, double *error), (op, order, error), ) \
    X(operator_save, (const Operator *op, const char *path), (op, path), ) \
    X(operator_load, (const char *path, Operator **result), (path, result), CLEAR(result)) \
    X(operator_destroy, (Operator *op), (op), DONE_IF_NULL(op))

#define CLEAR(pointer) if (pointer) *pointer = NULL
#define DONE_IF_NULL(handle) if (!handle) return HPCMARKOV_OK

static struct {
#define FIELD(name, parameters, arguments, first) int (*name) parameters;
    FUNCTIONS(FIELD)
    const char *(*last_error)(void);
} engine;

/* Widest first. */
static const char *const levels[] = {"x86-64-v4", "x86-64-v3", "baseline"};
enum { LEVELS = sizeof levels / sizeof *levels };

static char directory[PATH_MAX];
static char failure[PATH_MAX + 256]; /* Why there is no engine; empty if there is one. */
static pthread_once_t loading = PTHREAD_ONCE_INIT;
static _Thread_local const char *message = "";

/* These checks also ask whether the operating system saves the wide registers. */
static int widest_level(void)
{
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2")) {
        int wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd") &&
                   __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
        return wide ? 0 : 1;
    }
#endif
    return LEVELS - 1;
}

/* The path may be relative, so it is resolved before the program can change its directory. */
__attribute__((constructor)) static void find_directory(void)
{
    Dl_info self;
    if (dladdr(directory, &self) && realpath(self.dli_fname, directory))
        *strrchr(directory, '/') = '\0';
}

/* A child has none of the engine's threads, and would wait for them for ever. */
static void disown_engine(void)
{
    strcpy(failure, "HpcMarkov was used before fork(), so the child process cannot use it. Fork first, or spawn a new process.");
}

static int bind_engine(void *library)
{
#define BIND(name, ...) (*(void **)&engine.name = dlsym(library, "engine_" #name)) &&
    return FUNCTIONS(BIND) BIND(last_error, ) 1;
}

/* The first call starts the engine's runtime, which would leave the whole process ignoring SIGPIPE. */
static void start_engine(void)
{
    struct sigaction host;
    sigaction(SIGPIPE, NULL, &host);
    engine.last_error();
    sigaction(SIGPIPE, &host, NULL);
    pthread_atfork(NULL, NULL, disown_engine);
}

static void load_engine(void)
{
    const char *limit = getenv("HPCMARKOV_ENGINE");
    int level = 0;
    while (limit && *limit && level < LEVELS && strcmp(limit, levels[level]) != 0)
        level++;
    if (level == LEVELS) {
        snprintf(failure, sizeof failure, "HPCMARKOV_ENGINE must be x86-64-v4, x86-64-v3 or baseline, not '%.40s'.", limit);
        return;
    }

    if (level < widest_level())
        level = widest_level();
    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s/libhpcmarkov-%s.so", directory, levels[level]);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (library && bind_engine(library))
        start_engine();
    else
        snprintf(failure, sizeof failure, "The engine must lie beside libhpcmarkov.so, and could not be loaded: %s", dlerror());
}

/* The engine's error bounds need IEEE arithmetic, whereas a host may flush to zero, round otherwise or trap. */
static int enter(fenv_t *host)
{
    fegetenv(host);
    fesetenv(FE_DFL_ENV);
    pthread_once(&loading, load_engine);
    return !*failure;
}

static int leave(const fenv_t *host, int status)
{
    if (status != HPCMARKOV_OK)
        message = *failure ? failure : engine.last_error();
    fesetenv(host);
    return status;
}

#define FORWARD(name, parameters, arguments, first) \
    int hpcmarkov_##name parameters \
    { \
        first; \
        fenv_t host; \
        return leave(&host, enter(&host) ? engine.name arguments : HPCMARKOV_SYSTEM_FAILURE); \
    }
FUNCTIONS(FORWARD)

const char *hpcmarkov_last_error(void)
{
    return message;
}
