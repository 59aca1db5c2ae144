/* Checks one topic of hpcmarkov.h, named by the argument. The first check that fails ends the program. */
#define _POSIX_C_SOURCE 200809L
#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hpcmarkov.h"

#define HOLDS(condition) holds(condition, __LINE__)
#define WORKS(call) HOLDS((call) == HPCMARKOV_OK)
#define FAILS(call, status, cause) HOLDS((call) == HPCMARKOV_##status && strstr(hpcmarkov_last_error(), cause))

enum { N = 5000 };
static double column[N] = {3, -1}, x[N], y[N], z[N];
static hpcmarkov_matrix *t;
static hpcmarkov_operator *root;
static int checks;

static void holds(int condition, int line)
{
    if (!condition) {
        printf("Line %d fails. The last error: %s\n", line, hpcmarkov_last_error());
        exit(1);
    }
    checks++;
}

static void arguments(void)
{
    hpcmarkov_matrix *other = t;
    hpcmarkov_operator *op = root;
    FAILS(hpcmarkov_matrix_create(NULL, 2, &other), BAD_INPUT, "column is NULL");
    HOLDS(other == NULL);
    FAILS(hpcmarkov_matrix_create(column, 2, NULL), BAD_INPUT, "matrix is NULL");
    FAILS(hpcmarkov_matrix_create(column, -1, &other), BAD_INPUT, "order");
    FAILS(hpcmarkov_matrix_create(column, INT64_MAX, &other), BAD_INPUT, "at most");
    FAILS(hpcmarkov_matrix_create((double[]){1, NAN}, 2, &other), BAD_INPUT, "not finite");
    FAILS(hpcmarkov_multiply(t, x, y, 0, 0), BAD_INPUT, "count");
    FAILS(hpcmarkov_multiply(t, x, y, INT64_MAX, 0), BAD_INPUT, "at most");
    FAILS(hpcmarkov_multiply(t, x, y, 1, -1), BAD_INPUT, "threads");
    FAILS(hpcmarkov_apply(root, x, NULL, 1, 0), BAD_INPUT, "y is NULL");
    FAILS(hpcmarkov_solve(t, x, y, 1, NAN, 0, NULL), BAD_INPUT, "tolerance");
    FAILS(hpcmarkov_log_determinant(t, 0, NULL, NULL), BAD_INPUT, "value is NULL");
    FAILS(hpcmarkov_description(NULL), BAD_INPUT, "text is NULL");
    FAILS(hpcmarkov_build_power(t, INFINITY, 0, 0, &op), BAD_INPUT, "exponent");
    HOLDS(op == NULL);
    FAILS(hpcmarkov_build_log(t, 1e-18, 0, &op), INACCURATE, "not reached");
    WORKS(hpcmarkov_matrix_create((double[]){1, 2}, 2, &other));
    FAILS(hpcmarkov_build_log(other, 0, 0, &op), NOT_POSITIVE_DEFINITE, "order 2");
}

static void handles(void)
{
    FAILS(hpcmarkov_multiply(NULL, x, y, 1, 0), BAD_INPUT, "matrix is NULL");
    FAILS(hpcmarkov_apply((hpcmarkov_operator *)t, x, y, 1, 0), BAD_INPUT, "another kind");
    WORKS(hpcmarkov_matrix_destroy(t));
    FAILS(hpcmarkov_matrix_destroy(t), BAD_INPUT, "destroyed");
    FAILS(hpcmarkov_multiply(t, x, y, 1, 0), BAD_INPUT, "destroyed");
    WORKS(hpcmarkov_apply(root, x, y, 1, 0));
    WORKS(hpcmarkov_matrix_destroy(NULL));
    WORKS(hpcmarkov_operator_destroy(NULL));
}

static void files(void)
{
    hpcmarkov_operator *loaded;
    int64_t order;
    double error;
    WORKS(hpcmarkov_operator_save(root, "r\xc3\xb6\xc3\xb6t.npz"));
    WORKS(hpcmarkov_operator_load("r\xc3\xb6\xc3\xb6t.npz", &loaded));
    WORKS(hpcmarkov_operator_report(loaded, &order, &error));
    HOLDS(order == N && error > 0 && error < 1e-13);
    WORKS(hpcmarkov_apply(loaded, x, z, 1, 0));
    HOLDS(memcmp(y, z, sizeof y) == 0);
    HOLDS(truncate("r\xc3\xb6\xc3\xb6t.npz", 300) == 0);
    FAILS(hpcmarkov_operator_load("r\xc3\xb6\xc3\xb6t.npz", &loaded), BAD_INPUT, "r\xc3\xb6\xc3\xb6t.npz");
    FAILS(hpcmarkov_operator_load("absent.npz", &loaded), BAD_INPUT, "absent.npz");
    FAILS(hpcmarkov_operator_save(root, "absent/root.npz"), BAD_INPUT, "absent");
    FAILS(hpcmarkov_operator_save(root, "\xf6.npz"), BAD_INPUT, "UTF-8");
    FAILS(hpcmarkov_operator_save(root, NULL), BAD_INPUT, "path is NULL");
}

static double power(double argument, void *exponent)
{
    return pow(argument, *(double *)exponent);
}

static void callback(void)
{
    hpcmarkov_operator *op;
    WORKS(hpcmarkov_build_markov(t, power, &(double){-0.5}, -INFINITY, 0, 0, 0, &op));
    WORKS(hpcmarkov_apply(op, x, z, 1, 0));
    for (int k = 0; k < N; k++)
        HOLDS(fabs(y[k] - z[k]) < 1e-13);
    FAILS(hpcmarkov_build_markov(t, power, &(double){2}, -INFINITY, 0, 0, 0, &op), BAD_INPUT, "not a Markov function");
    FAILS(hpcmarkov_build_markov(t, NULL, NULL, -INFINITY, 0, 0, 0, &op), BAD_INPUT, "function is NULL");
}

static void *share(void *result)
{
    int good = *hpcmarkov_last_error() == '\0' && hpcmarkov_apply(root, x, result, 0, 0) == HPCMARKOV_BAD_INPUT;
    for (int i = 0; i < 20; i++)
        good &= hpcmarkov_apply(root, x, result, 1, 2) == HPCMARKOV_OK && memcmp(y, result, sizeof y) == 0;
    return good && strstr(hpcmarkov_last_error(), "count") ? result : NULL;
}

static void threads(void)
{
    static double results[4][N];
    pthread_t workers[4];
    FAILS(hpcmarkov_apply(NULL, x, y, 1, 0), BAD_INPUT, "operator is NULL");
    const char *message = hpcmarkov_last_error();
    for (int i = 0; i < 4; i++)
        HOLDS(pthread_create(&workers[i], NULL, share, results[i]) == 0);
    for (int i = 0; i < 4; i++) {
        void *good;
        HOLDS(pthread_join(workers[i], &good) == 0 && good);
    }
    HOLDS(strstr(message, "operator is NULL") != NULL);
}

static void host(void)
{
    HOLDS(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
    HOLDS(fesetround(FE_UPWARD) == 0);
    WORKS(hpcmarkov_apply(root, x, z, 1, 1));
    HOLDS(fegetround() == FE_UPWARD && memcmp(y, z, sizeof y) == 0);
}

static void forked(void)
{
    int status;
    if (fork() == 0) {
        FAILS(hpcmarkov_apply(root, x, z, 1, 0), SYSTEM_FAILURE, "fork");
        _exit(0);
    }
    HOLDS(wait(&status) > 0 && status == 0);
    WORKS(hpcmarkov_apply(root, x, z, 1, 0));
}

int main(int count, char **words)
{
    const struct { const char *name; void (*run)(void); } topics[] = {
        {"arguments", arguments}, {"handles", handles}, {"files", files}, {"callback", callback},
        {"threads", threads}, {"host", host}, {"fork", forked},
    };
    signal(SIGPIPE, SIG_DFL);
    for (int k = 0; k < N; k++)
        x[k] = sin(k);
    WORKS(hpcmarkov_matrix_create(column, N, &t));
    WORKS(hpcmarkov_build_power(t, -0.5, 0, 0, &root));
    WORKS(hpcmarkov_apply(root, x, y, 1, 0));
    checks = 0;
    for (size_t i = 0; count == 2 && i < sizeof topics / sizeof *topics; i++)
        if (strcmp(words[1], topics[i].name) == 0)
            topics[i].run();
    printf("checks passed: %d\n", checks);
    return 0;
}
