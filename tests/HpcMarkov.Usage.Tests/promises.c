/* Checks one topic of hpcmarkov.h, named by the argument. The first check that fails ends the program. */
#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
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

static const hpcmarkov_function inverse_root = {.kind = HPCMARKOV_POWER, .exponent = -0.5};

static double distance(const double *a, const double *b)
{
    double largest = 0;
    for (int k = 0; k < N; k++)
        largest = fmax(largest, fabs(a[k] - b[k]));
    return largest;
}

static void sizes(void)
{
    struct { hpcmarkov_options known; int64_t added; } later = {HPCMARKOV_OPTIONS_INIT, 0};
    later.known.size = sizeof later;
    WORKS(hpcmarkov_solve_with(t, x, z, 1, &later.known, NULL));
    later.added = 1;
    FAILS(hpcmarkov_solve_with(t, x, z, 1, &later.known, NULL), BAD_INPUT, "later version");

    hpcmarkov_options earlier = {.size = offsetof(hpcmarkov_options, threads), .threads = -1};
    hpcmarkov_report report = {.size = offsetof(hpcmarkov_report, degree), .degree = -7};
    WORKS(hpcmarkov_solve_with(t, x, z, 1, &earlier, &report));
    HOLDS(report.size == offsetof(hpcmarkov_report, degree) && report.order == N && report.degree == -7);

    earlier.size = report.size = 0;
    FAILS(hpcmarkov_solve_with(t, x, z, 1, &earlier, NULL), BAD_INPUT, "size field of options");
    FAILS(hpcmarkov_solve_with(t, x, z, 1, NULL, &report), BAD_INPUT, "size field of report");
}

static void options(void)
{
    hpcmarkov_options given = HPCMARKOV_OPTIONS_INIT;
    hpcmarkov_report full = HPCMARKOV_REPORT_INIT, loose = HPCMARKOV_REPORT_INIT;
    hpcmarkov_operator *op;
    WORKS(hpcmarkov_operator_describe(root, &full));
    given.tolerance = 1e-5;
    given.threads = 3;
    WORKS(hpcmarkov_build(t, &inverse_root, &op, &given, &loose));
    HOLDS(loose.degree < full.degree && loose.error_estimate <= 1e-5 && loose.threads == 3 && !*loose.warning);
    HOLDS(loose.lower <= 1.000001 && loose.upper >= 4.999999 && strcmp(loose.function, "invsqrt") == 0);
    WORKS(hpcmarkov_apply_with(op, x, z, 1, NULL, &loose));
    HOLDS(distance(y, z) < loose.result_error && !*loose.warning);

    /* The same nugget twice, and another, for the matrix that a handle remembers. */
    for (int i = 0; i < 3; i++) {
        given.nugget = i < 2 ? 1 : 2;
        WORKS(hpcmarkov_multiply_with(t, x, z, 1, &given, &loose));
        HOLDS(fabs(z[1] - ((3 + given.nugget) * x[1] - x[0] - x[2])) < 1e-14 && loose.nugget == given.nugget);
    }
    given.nugget = HPCMARKOV_NUGGET_AUTO;
    WORKS(hpcmarkov_matrix_describe(t, 0, &given, &loose));
    HOLDS(loose.nugget == 0 && isnan(loose.lower));
    given.nugget = -2;
    FAILS(hpcmarkov_multiply_with(t, x, z, 1, &given, NULL), BAD_INPUT, "nugget");
    FAILS(hpcmarkov_build(t, &(hpcmarkov_function){.kind = 0}, &op, NULL, NULL), BAD_INPUT, "kind of function");
    HOLDS(op == NULL);
    FAILS(hpcmarkov_apply_function(t, NULL, x, z, 1, NULL, NULL), BAD_INPUT, "function is NULL");
}

struct listener { int calls, cancel_at; };

static int listen(const char *stage, double fraction, void *context)
{
    struct listener *listener = context;
    HOLDS(*stage && fraction >= 0 && fraction <= 1);
    return ++listener->calls == listener->cancel_at;
}

static void progress(void)
{
    struct listener listener = {0, 0};
    hpcmarkov_options given = {.size = sizeof given, .progress = listen, .context = &listener};
    hpcmarkov_operator *op;
    WORKS(hpcmarkov_build(t, &inverse_root, &op, &given, NULL));
    int calls = listener.calls;
    nanosleep(&(struct timespec){.tv_nsec = 200000000}, NULL);
    HOLDS(calls > 1 && listener.calls == calls);

    listener = (struct listener){0, 2};
    FAILS(hpcmarkov_build(t, &inverse_root, &op, &given, NULL), CANCELLED, "cancelled");
    HOLDS(op == NULL && listener.calls == 2);

    /* These million products report no step, so only the calls in between can stop them. */
    hpcmarkov_matrix *identity;
    WORKS(hpcmarkov_matrix_create_model("white", N, &identity));
    WORKS(hpcmarkov_build_power(identity, 1e6, 0, 0, &op));
    listener = (struct listener){0, 2};
    FAILS(hpcmarkov_apply_with(op, x, z, 1, &given, NULL), CANCELLED, "cancelled");

    int ends[2];
    HOLDS(pipe(ends) == 0);
    given = (hpcmarkov_options){.size = sizeof given, .progress = hpcmarkov_cancel_if_readable};
    WORKS(hpcmarkov_solve_with(t, x, z, 1, &given, NULL));
    given.context = &ends[0];
    WORKS(hpcmarkov_solve_with(t, x, z, 1, &given, NULL));
    HOLDS(write(ends[1], "!", 1) == 1);
    FAILS(hpcmarkov_solve_with(t, x, z, 1, &given, NULL), CANCELLED, "cancelled");
    FAILS(hpcmarkov_apply_with(op, x, z, 1, &given, NULL), CANCELLED, "cancelled");
}

static void kinds(void)
{
    hpcmarkov_matrix *other;
    hpcmarkov_operator *op;
    double value, sign[2], b[4] = {5, 4};

    /* [1 2; 2 1] is indefinite, which only the long form takes. It is solved in place. */
    WORKS(hpcmarkov_matrix_create((double[]){1, 2}, 2, &other));
    FAILS(hpcmarkov_solve(other, b, z, 1, 0, 0, NULL), NOT_POSITIVE_DEFINITE, "positive definite");
    WORKS(hpcmarkov_solve_with(other, b, b, 1, NULL, NULL));
    HOLDS(fabs(b[0] - 1) + fabs(b[1] - 2) < 1e-14);
    WORKS(hpcmarkov_log_determinant_with(other, &value, sign, NULL, NULL));
    HOLDS(sign[0] == -1 && fabs(value - log(3)) < 1e-14);

    /* [i 2 3] times (1, i, 0) is 3i. */
    WORKS(hpcmarkov_matrix_create_general((double[]){0, 1}, 1, (double[]){9, 9, 2, 0, 3, 0}, 3, 1, &other));
    WORKS(hpcmarkov_multiply_with(other, (double[]){1, 0, 0, 1, 0, 0}, b, 1, NULL, NULL));
    HOLDS(fabs(b[0]) + fabs(b[1] - 3) < 1e-14);
    FAILS(hpcmarkov_multiply(other, x, z, 1, 0), BAD_INPUT, "not offered for a complex matrix");
    HOLDS(hpcmarkov_last_errno() == ENOTSUP);

    /* With no row, [2 -i; i 2] is Hermitian. With one, and a nugget of 1, the matrix is [2 0; 3 2]. */
    WORKS(hpcmarkov_multiply_once((double[]){2, 0, 0, 1}, 2, NULL, 2, 1, (double[]){0, 0, 1, 0}, b, 1, NULL, NULL));
    HOLDS(fabs(b[0]) + fabs(b[1] + 1) + fabs(b[2] - 2) + fabs(b[3]) < 1e-14);
    hpcmarkov_options shifted = {.size = sizeof shifted, .nugget = 1};
    WORKS(hpcmarkov_solve_once((double[]){1, 3}, 2, (double[]){9, 0}, 2, 0, (double[]){2, 7}, b, 1, &shifted, NULL));
    HOLDS(fabs(b[0] - 1) + fabs(b[1] - 2) < 1e-14);
    FAILS(hpcmarkov_multiply_once(x, 2, NULL, 3, 0, x, z, 1, NULL, NULL), BAD_INPUT, "row is NULL");
    FAILS(hpcmarkov_solve_once(x, 2, x, 3, 0, x, z, 1, NULL, NULL), BAD_INPUT, "square");

    WORKS(hpcmarkov_matrix_create_grid_model((int64_t[]){2, 2}, 2, "white:variance=2", (int8_t[]){1, 0, -1, 2}, &other));
    WORKS(hpcmarkov_solve_with(other, (double[]){2, 2, 4, 6}, b, 1, NULL, NULL));
    HOLDS(fabs(b[0] - 1) + fabs(b[1]) + fabs(b[2] - 2) + fabs(b[3] - 3) < 1e-14);
    FAILS(hpcmarkov_build(other, &inverse_root, &op, NULL, NULL), BAD_INPUT, "stored operator is not offered for a grid");
    FAILS(hpcmarkov_log_determinant_with(other, &value, NULL, NULL, NULL), BAD_INPUT, "determinant is not offered for a grid");
    FAILS(hpcmarkov_matrix_create_grid((int64_t[]){2, INT64_MAX}, 2, x, 4, NULL, &other), BAD_INPUT, "shape[1]");
    HOLDS(other == NULL && hpcmarkov_last_errno() == 0);
}

/* T less its diagonal of 3, which the nugget puts back. It cancels when its count of products is used up. */
static int neighbours(const double *in, double *out, void *left)
{
    for (int k = 0; k < N; k++)
        out[k] = -(k > 0 ? in[k - 1] : 0) - (k < N - 1 ? in[k + 1] : 0);
    return --*(int *)left == 0;
}

static void custom(void)
{
    int left = -1;
    hpcmarkov_matrix *own;
    hpcmarkov_options given = {.size = sizeof given, .nugget = 3};
    hpcmarkov_report report = HPCMARKOV_REPORT_INIT;
    WORKS(hpcmarkov_matrix_create_custom(N, neighbours, NULL, &left, -2, 2, &own));
    WORKS(hpcmarkov_apply_function(own, &inverse_root, x, z, 1, &given, &report));
    HOLDS(distance(y, z) < 1e-13 && !report.interval_is_estimated);
    WORKS(hpcmarkov_solve_with(own, x, z, 1, &given, NULL));
    WORKS(hpcmarkov_multiply_with(own, z, z, 1, &given, NULL));
    HOLDS(distance(x, z) < 1e-13);
    left = 5;
    FAILS(hpcmarkov_apply_function(own, &inverse_root, x, z, 1, &given, NULL), CANCELLED, "cancelled");
    HOLDS(left == 0);
    FAILS(hpcmarkov_matrix_create_custom(N, NULL, NULL, NULL, NAN, NAN, &own), BAD_INPUT, "product is NULL");
}

/* White noise has closed forms: the mean and the variance of the values observed. */
static void series(void)
{
    const double values[] = {1, NAN, 3, 8, 4}, variance = 6.5, log_two_pi = 1.8378770664093455;
    double value, gradient[5], mean[6], deviation[6];
    hpcmarkov_matrix *white;
    WORKS(hpcmarkov_matrix_create_model("white", 5, &white));
    WORKS(hpcmarkov_log_likelihood(white, values, 1, &value, gradient, NULL, NULL));
    HOLDS(fabs(value + 2 * log_two_pi + 45) < 1e-12 && fabs(gradient[0] - 43) < 1e-12);

    hpcmarkov_fit *fit;
    hpcmarkov_mean constant = HPCMARKOV_MEAN_INIT;
    hpcmarkov_fit_summary summary = {.size = sizeof summary};
    hpcmarkov_estimate estimate = {.size = sizeof estimate};
    WORKS(hpcmarkov_fit_series("white", values, 5, &constant, 0, &fit, NULL, NULL));
    WORKS(hpcmarkov_fit_describe(fit, &summary));
    HOLDS(summary.observed == 4 && summary.missing == 1 && summary.converged && strstr(summary.model, "variance=6."));
    WORKS(hpcmarkov_fit_parameter(fit, 0, &estimate));
    HOLDS(strcmp(estimate.name, "variance") == 0 && fabs(estimate.value - variance) < 1e-12);
    WORKS(hpcmarkov_fit_coefficient(fit, 0, &estimate));
    HOLDS(fabs(estimate.value - 4) < 1e-12 && estimate.term_index == -1);
    WORKS(hpcmarkov_predict(fit, 1, mean, deviation, NULL, NULL));
    HOLDS(mean[0] == 1 && deviation[0] == 0 && fabs(mean[5] - 4) < 1e-12 && fabs(deviation[5] - sqrt(1.25 * variance)) < 1e-12);

    FAILS(hpcmarkov_fit_coefficient(fit, 1, &estimate), BAD_INPUT, "index");
    FAILS(hpcmarkov_fit_describe(fit, NULL), BAD_INPUT, "summary is NULL");
    FAILS(hpcmarkov_predict(fit, -1, mean, deviation, NULL, NULL), BAD_INPUT, "ahead");
    WORKS(hpcmarkov_fit_destroy(fit));
    FAILS(hpcmarkov_fit_mean(fit, 0, mean), BAD_INPUT, "destroyed");
    WORKS(hpcmarkov_fit_series("white", values, 5, NULL, 0, &fit, &(hpcmarkov_options){sizeof(hpcmarkov_options), .nugget = 2}, NULL));
    WORKS(hpcmarkov_fit_parameter(fit, 0, &estimate));
    HOLDS(fabs(estimate.value - (variance - 2)) < 1e-3);
    constant.period_count = 1;
    FAILS(hpcmarkov_fit_series("white", values, 5, &constant, 0, &fit, NULL, NULL), BAD_INPUT, "periods is NULL");
    HOLDS(fit == NULL);
}

int main(int count, char **words)
{
    const struct { const char *name; void (*run)(void); } topics[] = {
        {"arguments", arguments}, {"handles", handles}, {"files", files}, {"callback", callback},
        {"threads", threads}, {"host", host}, {"fork", forked}, {"sizes", sizes}, {"options", options},
        {"progress", progress}, {"kinds", kinds}, {"custom", custom}, {"series", series},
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
