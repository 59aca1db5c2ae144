/* libhpcmarkov.so. Code compiled ahead of time fixes its instruction set, so the engine is built once for each; this loads
 * the widest that the processor runs, from its own directory, and forwards every call to it. */
#define _GNU_SOURCE
#include "../hpcmarkov.h"
#include "functions.h"
#include "memory.h"
#include "processor.h"

#include <dlfcn.h>
#include <fenv.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
#define FIELD(name, parameters, arguments, first) int (*name) parameters;
    FUNCTIONS(FIELD)
    const char *(*last_error)(void);
    int (*last_errno)(void);
} engine;

static const char *const levels[LEVELS] = {"x86-64-v4", "x86-64-v3", "baseline"};

static char directory[PATH_MAX];
static char failure[PATH_MAX + 256]; /* Why there is no engine; empty if there is one. */
static pthread_once_t loading = PTHREAD_ONCE_INIT;
static _Thread_local const char *message = "";
static _Thread_local int cause;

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
    strcpy(failure, "HpcMarkov was used before fork(), so the child process cannot use it. Fork first, or spawn a new process: "
                    "in Python, use multiprocessing.get_context('spawn').");
}

static int bind_engine(void *library)
{
#define BIND(name, ...) (*(void **)&engine.name = dlsym(library, "engine_" #name)) &&
    return FUNCTIONS(BIND) BIND(last_error, ) BIND(last_errno, ) 1;
}

/* The first call starts the engine's runtime, which would leave the whole process ignoring SIGPIPE. */
static void start_engine(void)
{
    int64_t share = choose_share(failure, sizeof failure);
    if (*failure)
        return;

    char **host_environment = environ, **environment = share ? environment_with_share(share) : NULL;
    struct sigaction host_action;
    sigaction(SIGPIPE, NULL, &host_action);
    if (environment)
        environ = environment;
    engine.last_error();
    if (environment)
        environ = host_environment;
    sigaction(SIGPIPE, &host_action, NULL);
    pthread_atfork(NULL, NULL, disown_engine);
}

/* The widest level that HPCMARKOV_ENGINE allows, or LEVELS if it names none. */
static int allowed_level(const char *limit)
{
    int level = 0;
    while (limit && *limit && level < LEVELS && strcmp(limit, levels[level]) != 0)
        level++;
    return level;
}

static void load_engine(void)
{
    const char *limit = getenv("HPCMARKOV_ENGINE");
    int level = allowed_level(limit), widest = widest_level();
    if (level == LEVELS) {
        snprintf(failure, sizeof failure, "HPCMARKOV_ENGINE must be x86-64-v4, x86-64-v3 or baseline, not '%.40s'.", limit);
        return;
    }

    /* A build may have left some engines out. */
    char path[PATH_MAX + 64];
    for (level = level < widest ? widest : level; level < LEVELS; level++) {
        snprintf(path, sizeof path, "%s/libhpcmarkov-%s.so", directory, levels[level]);
        if (access(path, F_OK) == 0)
            break;
    }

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
    if (status != HPCMARKOV_OK) {
        message = *failure ? failure : engine.last_error();
        cause = *failure ? 0 : engine.last_errno();
    }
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

int hpcmarkov_last_errno(void)
{
    return cause;
}

int hpcmarkov_cancel_if_readable(const char *stage, double fraction, void *context)
{
    (void)stage;
    (void)fraction;
    struct pollfd watched = {.fd = context ? *(const int *)context : -1, .events = POLLIN};
    poll(&watched, 1, 0);
    return watched.revents & POLLIN ? HPCMARKOV_CANCELLED : HPCMARKOV_OK;
}
