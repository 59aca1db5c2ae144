/* What the loader forwards. The compiler holds each line to hpcmarkov.h. */
#ifndef HPCMARKOV_FUNCTIONS_H
#define HPCMARKOV_FUNCTIONS_H

#include "../hpcmarkov.h"

typedef hpcmarkov_matrix Matrix;
typedef hpcmarkov_operator Operator;
typedef hpcmarkov_fit Fit;
typedef hpcmarkov_function Function;

#define ENTRIES const double *column, int64_t rows, const double *row, int64_t columns, int is_complex
#define OPTIONS_AND_REPORT const hpcmarkov_options *options, hpcmarkov_report *report
#define CLEAR(pointer) if (pointer) *pointer = NULL
#define DONE_IF_NULL(handle) if (!handle) return HPCMARKOV_OK

/* Each function's name, parameters and arguments, and what it does first, in case no engine is there to do it. */
#define FUNCTIONS(X) \
    X(description, (const char **text), (text), CLEAR(text)) \
    X(binding_warning, (const char **text), (text), CLEAR(text)) \
    X(matrix_create, (const double *column, int64_t order, Matrix **matrix), (column, order, matrix), CLEAR(matrix)) \
    X(matrix_create_model, (const char *model, int64_t order, Matrix **matrix), (model, order, matrix), CLEAR(matrix)) \
    X(matrix_create_general, (ENTRIES, Matrix **matrix), (column, rows, row, columns, is_complex, matrix), CLEAR(matrix)) \
    X(matrix_create_grid, (const int64_t *shape, int axes, const double *lags, int64_t lag_count, const int8_t *mask, \
        Matrix **matrix), \
      (shape, axes, lags, lag_count, mask, matrix), CLEAR(matrix)) \
    X(matrix_create_grid_model, (const int64_t *shape, int axes, const char *model, const int8_t *mask, Matrix **matrix), \
      (shape, axes, model, mask, matrix), CLEAR(matrix)) \
    X(matrix_create_custom, (int64_t order, hpcmarkov_product product, hpcmarkov_preconditioner preconditioner, void *context, \
        double lower, double upper, Matrix **matrix), \
      (order, product, preconditioner, context, lower, upper, matrix), CLEAR(matrix)) \
    X(matrix_column, (const Matrix *matrix, double *column), (matrix, column), ) \
    X(matrix_describe, (const Matrix *matrix, int with_interval, OPTIONS_AND_REPORT), (matrix, with_interval, options, report), ) \
    X(matrix_destroy, (Matrix *matrix), (matrix), DONE_IF_NULL(matrix)) \
    X(multiply_with, (const Matrix *matrix, const double *x, double *y, int64_t count, OPTIONS_AND_REPORT), \
      (matrix, x, y, count, options, report), ) \
    X(solve_with, (const Matrix *matrix, const double *b, double *x, int64_t count, OPTIONS_AND_REPORT), \
      (matrix, b, x, count, options, report), ) \
    X(log_determinant_with, (const Matrix *matrix, double *value, double *sign, OPTIONS_AND_REPORT), \
      (matrix, value, sign, options, report), ) \
    X(apply_function, (const Matrix *matrix, const Function *function, const double *x, double *y, int64_t count, \
        OPTIONS_AND_REPORT), \
      (matrix, function, x, y, count, options, report), ) \
    X(multiply_once, (ENTRIES, const double *x, double *y, int64_t count, OPTIONS_AND_REPORT), \
      (column, rows, row, columns, is_complex, x, y, count, options, report), ) \
    X(solve_once, (ENTRIES, const double *b, double *x, int64_t count, OPTIONS_AND_REPORT), \
      (column, rows, row, columns, is_complex, b, x, count, options, report), ) \
    X(build, (const Matrix *matrix, const Function *function, Operator **result, OPTIONS_AND_REPORT), \
      (matrix, function, result, options, report), CLEAR(result)) \
    X(apply_with, (const Operator *op, const double *x, double *y, int64_t count, OPTIONS_AND_REPORT), \
      (op, x, y, count, options, report), ) \
    X(trace, (const Operator *op, double *value, OPTIONS_AND_REPORT), (op, value, options, report), ) \
    X(diagonal, (const Operator *op, double *diagonal, OPTIONS_AND_REPORT), (op, diagonal, options, report), ) \
    X(operator_describe, (const Operator *op, hpcmarkov_report *report), (op, report), ) \
    X(operator_save, (const Operator *op, const char *path), (op, path), ) \
    X(operator_save_with, (const Operator *op, const char *path, int compact, OPTIONS_AND_REPORT), \
      (op, path, compact, options, report), ) \
    X(operator_load, (const char *path, Operator **result), (path, result), CLEAR(result)) \
    X(operator_destroy, (Operator *op), (op), DONE_IF_NULL(op)) \
    X(sample, (const Matrix *matrix, int64_t seed, int64_t first, double *x, int64_t count, OPTIONS_AND_REPORT), \
      (matrix, seed, first, x, count, options, report), ) \
    X(log_likelihood, (const Matrix *matrix, const double *x, int64_t count, double *value, double *gradient, OPTIONS_AND_REPORT), \
      (matrix, x, count, value, gradient, options, report), ) \
    X(whiten_causally, (const Matrix *matrix, const double *x, double *y, int64_t count, OPTIONS_AND_REPORT), \
      (matrix, x, y, count, options, report), ) \
    X(color_causally, (const Matrix *matrix, const double *x, double *y, int64_t count, OPTIONS_AND_REPORT), \
      (matrix, x, y, count, options, report), ) \
    X(fit_series, (const char *model, const double *series, int64_t length, const hpcmarkov_mean *mean, int restricted, \
        Fit **result, OPTIONS_AND_REPORT), \
      (model, series, length, mean, restricted, result, options, report), CLEAR(result)) \
    X(fit_describe, (const Fit *fit, hpcmarkov_fit_summary *summary), (fit, summary), ) \
    X(fit_parameter, (const Fit *fit, int64_t index, hpcmarkov_estimate *estimate), (fit, index, estimate), ) \
    X(fit_coefficient, (const Fit *fit, int64_t index, hpcmarkov_estimate *estimate), (fit, index, estimate), ) \
    X(fit_mean, (const Fit *fit, int64_t ahead, double *mean), (fit, ahead, mean), ) \
    X(predict, (const Fit *fit, int64_t ahead, double *mean, double *deviation, OPTIONS_AND_REPORT), \
      (fit, ahead, mean, deviation, options, report), ) \
    X(sample_conditionally, (const Fit *fit, int64_t ahead, int64_t seed, int64_t first, double *x, int64_t count, \
        OPTIONS_AND_REPORT), \
      (fit, ahead, seed, first, x, count, options, report), ) \
    X(fit_destroy, (Fit *fit), (fit), DONE_IF_NULL(fit)) \
    X(multiply, (const Matrix *matrix, const double *x, double *y, int64_t count, int threads), (matrix, x, y, count, threads), ) \
    X(solve, (const Matrix *matrix, const double *b, double *x, int64_t count, double tolerance, int threads, double *error), \
      (matrix, b, x, count, tolerance, threads, error), ) \
    X(log_determinant, (const Matrix *matrix, int threads, double *value, double *error), (matrix, threads, value, error), ) \
    X(build_power, (const Matrix *matrix, double exponent, double tolerance, int threads, Operator **result), \
      (matrix, exponent, tolerance, threads, result), CLEAR(result)) \
    X(build_log, (const Matrix *matrix, double tolerance, int threads, Operator **result), \
      (matrix, tolerance, threads, result), CLEAR(result)) \
    X(build_markov, (const Matrix *matrix, hpcmarkov_callback function, void *context, double lower, double upper, double tolerance, \
        int threads, Operator **result), \
      (matrix, function, context, lower, upper, tolerance, threads, result), CLEAR(result)) \
    X(apply, (const Operator *op, const double *x, double *y, int64_t count, int threads), (op, x, y, count, threads), ) \
    X(operator_report, (const Operator *op, int64_t *order, double *error), (op, order, error), )

#endif
