/* The C interface of HpcMarkov: functions of large symmetric positive definite Toeplitz matrices.
 *
 * - Every function that returns int returns an hpcmarkov_status. After a failure, hpcmarkov_last_error() says why, a handle
 *   that was to be made is NULL, and the contents of an output array are undefined.
 * - A block of `count` vectors holds one vector of length n after another, as a Fortran array x(n, count) does. An output
 *   block may be the input block itself, but may not otherwise overlap it.
 * - `threads` is the most threads to use, or 0 for all cores that the process may use. It changes no bit of a result.
 * - `tolerance` is the relative error allowed, or 0 for full double precision.
 * - A call that takes `options` and `report` allows NULL for each. It fills the report only if it succeeds.
 * - Handles are immutable, and any number of threads may use one at a time. No pointer that is passed in is kept, unless
 *   a function says so.
 */
#ifndef HPCMARKOV_H
#define HPCMARKOV_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The same numbers as the exit statuses of the hpcmarkov program. */
enum hpcmarkov_status {
    HPCMARKOV_OK = 0,
    HPCMARKOV_SYSTEM_FAILURE = 1,        /* Memory or the disk ran out, or no engine could be loaded. */
    HPCMARKOV_BAD_INPUT = 2,             /* An argument, a handle or a file is wrong, or the result overflows. */
    HPCMARKOV_NOT_POSITIVE_DEFINITE = 3, /* Or singular in double precision. */
    HPCMARKOV_INACCURATE = 4,            /* The tolerance was not reached, or no digit can be trusted. */
    HPCMARKOV_CANCELLED = 130            /* A callback asked to stop. */
};

/* ---- Types ---- */

/* A matrix T of order n. A function refuses, by name, a kind of matrix for which it is not offered. */
typedef struct hpcmarkov_matrix hpcmarkov_matrix;

/* f(T) in compressed form. It does not need its matrix to live on. */
typedef struct hpcmarkov_operator hpcmarkov_operator;

/* A model and a mean, fitted to a series. It keeps a copy of the series. */
typedef struct hpcmarkov_fit hpcmarkov_fit;

/* Every callback must return normally: no longjmp, no C++ exception. */

/* The value of a Markov function at z. */
typedef double (*hpcmarkov_callback)(double z, void *context);

/* Told of each step, and called at least every 0.1 s in between. Return 0 to go on, and anything else to cancel.
 * The calls come from any thread, one at a time, and none comes after the library's function has returned. */
typedef int (*hpcmarkov_progress)(const char *stage, double fraction, void *context);

/* y = A x, and z = about (A + shift I)^-1 r, for an operator of the caller's own. The two vectors do not overlap. The calls come
 * from any thread, one at a time. Return 0 to go on, and anything else to cancel. */
typedef int (*hpcmarkov_product)(const double *x, double *y, void *context);
typedef int (*hpcmarkov_preconditioner)(double shift, const double *r, double *z, void *context);

/* Zero is the default of every field but `size`. Later versions add fields at the end, and `size` tells them apart. */
typedef struct hpcmarkov_options {
    int64_t size;                /* sizeof(hpcmarkov_options). */
    double tolerance;
    double nugget;               /* The call works on T + nugget I. HPCMARKOV_NUGGET_AUTO finds about the least that serves. */
    int64_t threads;
    hpcmarkov_progress progress;
    void *context;               /* Passed to `progress`. */
} hpcmarkov_options;

#define HPCMARKOV_OPTIONS_INIT {sizeof(hpcmarkov_options), 0, 0, 0, 0, 0}
#define HPCMARKOV_NUGGET_AUTO (-1.0)

/* How a result was computed. A real number that does not apply is NaN, a count 0, and a text empty. */
typedef struct hpcmarkov_report {
    int64_t size;          /* Set it to sizeof(hpcmarkov_report): no more bytes than that are written. */
    int64_t order;
    int64_t degree;        /* The number of poles. */
    int64_t rank;          /* The number of vectors that an operator keeps. */
    int64_t threads;
    int64_t interval_is_estimated; /* 0 if [lower, upper] is proved, up to rounding, or was given. */
    double error_estimate; /* Of the operator, the solve or a sample's covariance, relative. Estimated, meant never to be low. */
    double result_error;   /* Of what was delivered: the largest relative error of a vector, or the absolute error of a number. */
    double gradient_error; /* The largest absolute error of an entry of a gradient. */
    double lower, upper;   /* An interval that holds the spectrum. */
    double nugget;         /* What was added to the diagonal. */
    char function[32];
    char solver[32];
    char form[32];         /* How an operator is held. */
    char warning[256];     /* What a person should know of this result. */
} hpcmarkov_report;

#define HPCMARKOV_REPORT_INIT {sizeof(hpcmarkov_report), 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, "", "", "", ""}

enum hpcmarkov_function_kind { HPCMARKOV_POWER = 1, HPCMARKOV_LOG = 2, HPCMARKOV_MARKOV = 3 };

/* A function f. Only the fields of its kind are read. */
typedef struct hpcmarkov_function {
    int64_t kind;
    double exponent;             /* POWER: any real number within +-1e6. */
    hpcmarkov_callback callback; /* MARKOV: f, whose measure lies in [lower, upper]. `lower` may be -INFINITY. */
    void *context;
    double lower, upper;
} hpcmarkov_function;

/* The mean of a series, whose coefficients are estimated. All zeros, or NULL in its place, is a constant. */
typedef struct hpcmarkov_mean {
    int64_t size;             /* sizeof(hpcmarkov_mean). */
    int64_t trend;            /* The degree of a polynomial in the step, or -1 for not even a constant. */
    const double *periods;    /* A cosine and a sine for each, in steps. */
    int64_t period_count;
    const double *regressors; /* A block of vectors. To predict, they must reach as far ahead. */
    int64_t regressor_length;
    int64_t regressor_count;
} hpcmarkov_mean;

#define HPCMARKOV_MEAN_INIT {sizeof(hpcmarkov_mean), 0, 0, 0, 0, 0, 0}

/* What a fit found. Its texts last as long as its handle. */
typedef struct hpcmarkov_fit_summary {
    int64_t size;                     /* Set it to sizeof(hpcmarkov_fit_summary). */
    int64_t observed, missing;
    int64_t parameter_count, coefficient_count;
    int64_t converged;                /* 0 if the optimum was not reached. */
    double log_likelihood;
    double restricted_log_likelihood; /* NaN unless that was maximized. */
    double aic, bic;
    const char *model;                /* With everything filled in. */
    const char *warnings;             /* One on each line, or "". */
} hpcmarkov_fit_summary;

/* A parameter of the model, or a coefficient of the mean. */
typedef struct hpcmarkov_estimate {
    int64_t size;          /* Set it to sizeof(hpcmarkov_estimate). */
    int64_t term_index;    /* The place of a parameter's term in the model, from 0; -1 for a coefficient. */
    int64_t on_bound;      /* Not 0 if the optimum lies at an end of the parameter's range. */
    double value;
    double standard_error; /* NaN if there is none. */
    char term[32];
    char name[64];
} hpcmarkov_estimate;

/* ---- The library ---- */

/* The message of this thread's latest failure in UTF-8, or "". It is valid until the thread's next failure or its end. */
const char *hpcmarkov_last_error(void);

/* The errno value that names that failure's cause (ENOMEM, ERANGE, ENOENT, EACCES, EIO or ENOTSUP), or 0. */
int hpcmarkov_last_errno(void);

/* Gives the version and the vector width in use, as text for a person that stays valid. */
int hpcmarkov_description(const char **text);

/* Gives text that stays valid: "", or a warning that mpiexec or OMP_PROC_BIND has bound the first thread that asks to
 * fewer cores than it could use. The library's threads inherit that binding. */
int hpcmarkov_binding_warning(const char **text);

/* A ready-made hpcmarkov_progress, whose context points to a file descriptor (an int). It cancels the call once there is
 * something to read, and reads nothing. So a signal handler or another process can stop a call by writing to a pipe. */
int hpcmarkov_cancel_if_readable(const char *stage, double fraction, void *context);

/* ---- Making a matrix ---- */

/* A real symmetric Toeplitz matrix. Copies its first column. */
int hpcmarkov_matrix_create(const double *column, int64_t order, hpcmarkov_matrix **matrix);

/* The same from a model, written as the program's --model takes it: "fgn:hurst=0.8+white:variance=0.1". */
int hpcmarkov_matrix_create_model(const char *model, int64_t order, hpcmarkov_matrix **matrix);

/* Any Toeplitz matrix, from its first column and its first row, whose first entry is not used. For a square one, a `row` of NULL
 * stands for the conjugate of the column. If `is_complex` is not 0, these and all vectors hold complex numbers, each a real part
 * and then an imaginary part. */
int hpcmarkov_matrix_create_general(const double *column, int64_t rows, const double *row, int64_t columns, int is_complex,
                                    hpcmarkov_matrix **matrix);

/* The stationary covariance of a grid with 1 to 3 axes. Every array is in C order: the last axis runs fastest.
 * `lags` has the grid's shape and holds the lags from 0 of a kernel that is even along each axis, or has sides of 2 shape[i] - 1
 * and holds all lags, with 0 in the middle. `mask`, unless NULL, has a byte for each point, and restricts T to where that is
 * not 0. Vectors keep the whole shape: elsewhere input is ignored, and results are 0. */
int hpcmarkov_matrix_create_grid(const int64_t *shape, int axes, const double *lags, int64_t lag_count, const int8_t *mask,
                                 hpcmarkov_matrix **matrix);

/* The same from a model, taken at the distance between points: "matern:nu=1.5,length=40:20". */
int hpcmarkov_matrix_create_grid_model(const int64_t *shape, int axes, const char *model, const int8_t *mask,
                                       hpcmarkov_matrix **matrix);

/* A symmetric positive definite operator of the caller's own. `preconditioner` may be NULL. [lower, upper] holds the spectrum;
 * if both are NaN it is estimated. The callbacks and the context are kept, and must live as long as the handle. */
int hpcmarkov_matrix_create_custom(int64_t order, hpcmarkov_product product, hpcmarkov_preconditioner preconditioner, void *context,
                                   double lower, double upper, hpcmarkov_matrix **matrix);

/* Copies out the first column of a real symmetric Toeplitz matrix. */
int hpcmarkov_matrix_column(const hpcmarkov_matrix *matrix, double *column);

/* Gives the order and the nugget. If `with_interval` is not 0, it also proves T positive definite and encloses its spectrum. */
int hpcmarkov_matrix_describe(const hpcmarkov_matrix *matrix, int with_interval, const hpcmarkov_options *options,
                              hpcmarkov_report *report);

/* Releases a matrix. NULL is allowed. */
int hpcmarkov_matrix_destroy(hpcmarkov_matrix *matrix);

/* ---- Using a matrix ---- */

/* y = T x. If T is not square, the vectors of x and y differ in length, and the blocks may not overlap. */
int hpcmarkov_multiply_with(const hpcmarkov_matrix *matrix, const double *x, double *y, int64_t count,
                            const hpcmarkov_options *options, hpcmarkov_report *report);

/* Solves T x = b. A Toeplitz matrix need not be definite. */
int hpcmarkov_solve_with(const hpcmarkov_matrix *matrix, const double *b, double *x, int64_t count,
                         const hpcmarkov_options *options, hpcmarkov_report *report);

/* log |det T|. `sign` gets 1 or -1, or for a complex matrix a complex number. If it is NULL, T must be positive definite. */
int hpcmarkov_log_determinant_with(const hpcmarkov_matrix *matrix, double *value, double *sign, const hpcmarkov_options *options,
                                   hpcmarkov_report *report);

/* y = f(T) x, once, by the cheapest route. */
int hpcmarkov_apply_function(const hpcmarkov_matrix *matrix, const hpcmarkov_function *function, const double *x, double *y,
                             int64_t count, const hpcmarkov_options *options, hpcmarkov_report *report);

/* ---- A Toeplitz matrix that is used once ---- */

/* hpcmarkov_multiply_with and hpcmarkov_solve_with, for the matrix that hpcmarkov_matrix_create_general would make. They need no
 * handle, and are faster for a short matrix. */
int hpcmarkov_multiply_once(const double *column, int64_t rows, const double *row, int64_t columns, int is_complex, const double *x,
                            double *y, int64_t count, const hpcmarkov_options *options, hpcmarkov_report *report);
int hpcmarkov_solve_once(const double *column, int64_t rows, const double *row, int64_t columns, int is_complex, const double *b,
                         double *x, int64_t count, const hpcmarkov_options *options, hpcmarkov_report *report);

/* ---- Operators ---- */

/* Builds f(T), to be applied many times. */
int hpcmarkov_build(const hpcmarkov_matrix *matrix, const hpcmarkov_function *function, hpcmarkov_operator **result,
                    const hpcmarkov_options *options, hpcmarkov_report *report);

/* y = f(T) x. An operator is built already, so here and below the tolerance and the nugget change no result. */
int hpcmarkov_apply_with(const hpcmarkov_operator *op, const double *x, double *y, int64_t count,
                         const hpcmarkov_options *options, hpcmarkov_report *report);

/* The trace of f(T). */
int hpcmarkov_trace(const hpcmarkov_operator *op, double *value, const hpcmarkov_options *options, hpcmarkov_report *report);

/* The n entries on the diagonal of f(T). */
int hpcmarkov_diagonal(const hpcmarkov_operator *op, double *diagonal, const hpcmarkov_options *options, hpcmarkov_report *report);

/* Gives the report of the operator's build. */
int hpcmarkov_operator_describe(const hpcmarkov_operator *op, hpcmarkov_report *report);

/* Writes the .npz file that the hpcmarkov program and NumPy read. A failure keeps an earlier file. Paths are UTF-8. */
int hpcmarkov_operator_save(const hpcmarkov_operator *op, const char *path);

/* The same. If `compact` is not 0, the file may have the smaller format 2. */
int hpcmarkov_operator_save_with(const hpcmarkov_operator *op, const char *path, int compact, const hpcmarkov_options *options,
                                 hpcmarkov_report *report);

/* Reads such a file. Ask for the operator's order before you apply it. */
int hpcmarkov_operator_load(const char *path, hpcmarkov_operator **result);

/* Releases an operator. NULL is allowed. */
int hpcmarkov_operator_destroy(hpcmarkov_operator *op);

/* ---- The Gaussian distribution of covariance T ---- */

/* Draws the vectors numbered first, ..., first + count - 1 of a seed. A vector does not depend on those drawn with it. */
int hpcmarkov_sample(const hpcmarkov_matrix *matrix, int64_t seed, int64_t first, double *x, int64_t count,
                     const hpcmarkov_options *options, hpcmarkov_report *report);

/* The log-likelihood of `count` series of mean zero, summed. NaN marks a gap. `gradient`, unless NULL, gets the n derivatives
 * with respect to the entries of the first column. */
int hpcmarkov_log_likelihood(const hpcmarkov_matrix *matrix, const double *x, int64_t count, double *value, double *gradient,
                             const hpcmarkov_options *options, hpcmarkov_report *report);

/* y = L^-1 x for the Cholesky factor L of T: the standardized errors of one-step predictions. */
int hpcmarkov_whiten_causally(const hpcmarkov_matrix *matrix, const double *x, double *y, int64_t count,
                              const hpcmarkov_options *options, hpcmarkov_report *report);

/* y = L x, which undoes that. */
int hpcmarkov_color_causally(const hpcmarkov_matrix *matrix, const double *x, double *y, int64_t count,
                             const hpcmarkov_options *options, hpcmarkov_report *report);

/* ---- Fitting and prediction ---- */

/* Estimates what the model leaves out, and the mean, by maximum likelihood, or by restricted likelihood if `restricted` is not 0.
 * NaN marks a gap. The tolerance is not used. The threads also hold for the later calls on the fit. */
int hpcmarkov_fit_series(const char *model, const double *series, int64_t length, const hpcmarkov_mean *mean, int restricted,
                         hpcmarkov_fit **result, const hpcmarkov_options *options, hpcmarkov_report *report);

/* Gives what the fit found. */
int hpcmarkov_fit_describe(const hpcmarkov_fit *fit, hpcmarkov_fit_summary *summary);

/* Gives an estimated parameter of the model, counted from 0. */
int hpcmarkov_fit_parameter(const hpcmarkov_fit *fit, int64_t index, hpcmarkov_estimate *estimate);

/* Gives a coefficient of the mean, counted from 0: the polynomial's, each period's cosine and sine, then the regressors'. */
int hpcmarkov_fit_coefficient(const hpcmarkov_fit *fit, int64_t index, hpcmarkov_estimate *estimate);

/* The fitted mean at length + ahead steps. */
int hpcmarkov_fit_mean(const hpcmarkov_fit *fit, int64_t ahead, double *mean);

/* The conditional mean and standard deviation at length + ahead steps, which fills the gaps and forecasts. */
int hpcmarkov_predict(const hpcmarkov_fit *fit, int64_t ahead, double *mean, double *deviation, const hpcmarkov_options *options,
                      hpcmarkov_report *report);

/* Draws vectors of length + ahead steps that agree with what was observed. They are numbered as by hpcmarkov_sample. */
int hpcmarkov_sample_conditionally(const hpcmarkov_fit *fit, int64_t ahead, int64_t seed, int64_t first, double *x, int64_t count,
                                   const hpcmarkov_options *options, hpcmarkov_report *report);

/* Releases a fit. NULL is allowed. */
int hpcmarkov_fit_destroy(hpcmarkov_fit *fit);

/* ---- Short forms for a real symmetric Toeplitz matrix, with a tolerance and threads in place of the options ---- */

/* y = T x. */
int hpcmarkov_multiply(const hpcmarkov_matrix *matrix, const double *x, double *y, int64_t count, int threads);

/* Solves T x = b for a positive definite T. `error`, unless NULL, gets an estimate of the largest relative error of a solution. */
int hpcmarkov_solve(const hpcmarkov_matrix *matrix, const double *b, double *x, int64_t count, double tolerance, int threads,
                    double *error);

/* log det T. `error`, unless NULL, gets an estimate of its absolute error. */
int hpcmarkov_log_determinant(const hpcmarkov_matrix *matrix, int threads, double *value, double *error);

/* Builds T^exponent, for any real exponent within +-1e6. */
int hpcmarkov_build_power(const hpcmarkov_matrix *matrix, double exponent, double tolerance, int threads,
                          hpcmarkov_operator **result);

/* Builds log T. */
int hpcmarkov_build_log(const hpcmarkov_matrix *matrix, double tolerance, int threads, hpcmarkov_operator **result);

/* Builds f(T) for a Markov function whose measure lies in [lower, upper], left of the spectrum. `lower` may be -INFINITY.
 * The function is called only during this call. */
int hpcmarkov_build_markov(const hpcmarkov_matrix *matrix, hpcmarkov_callback function, void *context, double lower, double upper,
                           double tolerance, int threads, hpcmarkov_operator **result);

/* y = f(T) x. */
int hpcmarkov_apply(const hpcmarkov_operator *op, const double *x, double *y, int64_t count, int threads);

/* Gives n, and the estimate of the operator's relative error. Either pointer may be NULL. */
int hpcmarkov_operator_report(const hpcmarkov_operator *op, int64_t *order, double *error);

#ifdef __cplusplus
}
#endif

#endif
