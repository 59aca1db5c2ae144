! The C interface of HpcMarkov for Fortran 2018. hpcmarkov.h is the reference. Compile this file with your program.
!
! - A handle is a c_ptr, a callback is the c_funloc of a function with one of the abstract interfaces, and a text that is
!   passed in ends in c_null_char.
! - What C may give as NULL is optional. Each derived type starts with its size and its defaults set.
! - A block of vectors is an array x(n, count). For a grid x(n1, n2), the shape is [n2, n1], since C's last axis runs fastest.
module hpcmarkov
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int), parameter :: HPCMARKOV_OK = 0, HPCMARKOV_SYSTEM_FAILURE = 1, HPCMARKOV_BAD_INPUT = 2
  integer(c_int), parameter :: HPCMARKOV_NOT_POSITIVE_DEFINITE = 3, HPCMARKOV_INACCURATE = 4, HPCMARKOV_CANCELLED = 130
  integer(c_int64_t), parameter :: HPCMARKOV_POWER = 1, HPCMARKOV_LOG = 2, HPCMARKOV_MARKOV = 3
  real(c_double), parameter :: HPCMARKOV_NUGGET_AUTO = -1

  type, bind(c) :: hpcmarkov_options
    integer(c_int64_t) :: size = 48
    real(c_double) :: tolerance = 0, nugget = 0
    integer(c_int64_t) :: threads = 0
    type(c_funptr) :: progress = c_null_funptr
    type(c_ptr) :: context = c_null_ptr
  end type

  type, bind(c) :: hpcmarkov_report
    integer(c_int64_t) :: size = 448
    integer(c_int64_t) :: order = 0, degree = 0, rank = 0, threads = 0, interval_is_estimated = 0
    real(c_double) :: error_estimate = 0, result_error = 0, gradient_error = 0, lower = 0, upper = 0, nugget = 0
    character(kind=c_char) :: function(32) = c_null_char, solver(32) = c_null_char, form(32) = c_null_char
    character(kind=c_char) :: warning(256) = c_null_char
  end type

  type, bind(c) :: hpcmarkov_function
    integer(c_int64_t) :: kind = 0
    real(c_double) :: exponent = 0
    type(c_funptr) :: callback = c_null_funptr
    type(c_ptr) :: context = c_null_ptr
    real(c_double) :: lower = 0, upper = 0
  end type

  type, bind(c) :: hpcmarkov_mean
    integer(c_int64_t) :: size = 56
    integer(c_int64_t) :: trend = 0
    type(c_ptr) :: periods = c_null_ptr
    integer(c_int64_t) :: period_count = 0
    type(c_ptr) :: regressors = c_null_ptr
    integer(c_int64_t) :: regressor_length = 0, regressor_count = 0
  end type

  type, bind(c) :: hpcmarkov_fit_summary
    integer(c_int64_t) :: size = 96
    integer(c_int64_t) :: observed = 0, missing = 0, parameter_count = 0, coefficient_count = 0, converged = 0
    real(c_double) :: log_likelihood = 0, restricted_log_likelihood = 0, aic = 0, bic = 0
    type(c_ptr) :: model = c_null_ptr, warnings = c_null_ptr
  end type

  type, bind(c) :: hpcmarkov_estimate
    integer(c_int64_t) :: size = 136
    integer(c_int64_t) :: term_index = 0, on_bound = 0
    real(c_double) :: value = 0, standard_error = 0
    character(kind=c_char) :: term(32) = c_null_char, name(64) = c_null_char
  end type

  abstract interface
    real(c_double) function hpcmarkov_callback(z, context) bind(c)
      import
      real(c_double), value :: z
      type(c_ptr), value :: context
    end function

    integer(c_int) function hpcmarkov_progress(stage, fraction, context) bind(c)
      import
      character(kind=c_char), intent(in) :: stage(*)
      real(c_double), value :: fraction
      type(c_ptr), value :: context
    end function

    integer(c_int) function hpcmarkov_product(x, y, context) bind(c)
      import
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      type(c_ptr), value :: context
    end function

    integer(c_int) function hpcmarkov_preconditioner(shift, r, z, context) bind(c)
      import
      real(c_double), value :: shift
      real(c_double), intent(in) :: r(*)
      real(c_double), intent(out) :: z(*)
      type(c_ptr), value :: context
    end function
  end interface

  interface
    type(c_ptr) function hpcmarkov_last_error() bind(c)
      import
    end function

    integer(c_int) function hpcmarkov_last_errno() bind(c)
      import
    end function

    integer(c_int) function hpcmarkov_description(text) bind(c)
      import
      type(c_ptr), intent(out) :: text
    end function

    integer(c_int) function hpcmarkov_binding_warning(text) bind(c)
      import
      type(c_ptr), intent(out) :: text
    end function

    integer(c_int) function hpcmarkov_cancel_if_readable(stage, fraction, context) bind(c)
      import
      character(kind=c_char), intent(in) :: stage(*)
      real(c_double), value :: fraction
      type(c_ptr), value :: context
    end function

    integer(c_int) function hpcmarkov_matrix_create(column, order, matrix) bind(c)
      import
      real(c_double), intent(in) :: column(*)
      integer(c_int64_t), value :: order
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function hpcmarkov_matrix_create_model(model, order, matrix) bind(c)
      import
      character(kind=c_char), intent(in) :: model(*)
      integer(c_int64_t), value :: order
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function hpcmarkov_matrix_create_general(column, rows, row, columns, is_complex, matrix) bind(c)
      import
      real(c_double), intent(in) :: column(*)
      real(c_double), intent(in), optional :: row(*)
      integer(c_int64_t), value :: rows, columns
      integer(c_int), value :: is_complex
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function hpcmarkov_matrix_create_grid(shape, axes, lags, lag_count, mask, matrix) bind(c)
      import
      integer(c_int64_t), intent(in) :: shape(*)
      integer(c_int), value :: axes
      real(c_double), intent(in) :: lags(*)
      integer(c_int64_t), value :: lag_count
      integer(c_int8_t), intent(in), optional :: mask(*)
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function hpcmarkov_matrix_create_grid_model(shape, axes, model, mask, matrix) bind(c)
      import
      integer(c_int64_t), intent(in) :: shape(*)
      integer(c_int), value :: axes
      character(kind=c_char), intent(in) :: model(*)
      integer(c_int8_t), intent(in), optional :: mask(*)
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function hpcmarkov_matrix_create_custom(order, product, preconditioner, context, lower, upper, matrix) bind(c)
      import
      integer(c_int64_t), value :: order
      type(c_funptr), value :: product, preconditioner
      type(c_ptr), value :: context
      real(c_double), value :: lower, upper
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function hpcmarkov_matrix_column(matrix, column) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(out) :: column(*)
    end function

    integer(c_int) function hpcmarkov_matrix_describe(matrix, with_interval, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      integer(c_int), value :: with_interval
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_matrix_destroy(matrix) bind(c)
      import
      type(c_ptr), value :: matrix
    end function

    integer(c_int) function hpcmarkov_multiply_with(matrix, x, y, count, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_solve_with(matrix, b, x, count, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: b(*)
      real(c_double), intent(out) :: x(*)
      integer(c_int64_t), value :: count
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_log_determinant_with(matrix, value, sign, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(out) :: value
      real(c_double), intent(out), optional :: sign(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_apply_function(matrix, function, x, y, count, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      type(hpcmarkov_function), intent(in) :: function
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_multiply_once(column, rows, row, columns, is_complex, x, y, count, options, report) bind(c)
      import
      real(c_double), intent(in) :: column(*), x(*)
      real(c_double), intent(in), optional :: row(*)
      integer(c_int64_t), value :: rows, columns, count
      integer(c_int), value :: is_complex
      real(c_double), intent(out) :: y(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_solve_once(column, rows, row, columns, is_complex, b, x, count, options, report) bind(c)
      import
      real(c_double), intent(in) :: column(*), b(*)
      real(c_double), intent(in), optional :: row(*)
      integer(c_int64_t), value :: rows, columns, count
      integer(c_int), value :: is_complex
      real(c_double), intent(out) :: x(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_build(matrix, function, result, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      type(hpcmarkov_function), intent(in) :: function
      type(c_ptr), intent(out) :: result
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_apply_with(op, x, y, count, options, report) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_trace(op, value, options, report) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), intent(out) :: value
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_diagonal(op, diagonal, options, report) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), intent(out) :: diagonal(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_operator_describe(op, report) bind(c)
      import
      type(c_ptr), value :: op
      type(hpcmarkov_report), intent(inout) :: report
    end function

    integer(c_int) function hpcmarkov_operator_save(op, path) bind(c)
      import
      type(c_ptr), value :: op
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function hpcmarkov_operator_save_with(op, path, compact, options, report) bind(c)
      import
      type(c_ptr), value :: op
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), value :: compact
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_operator_load(path, result) bind(c)
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(out) :: result
    end function

    integer(c_int) function hpcmarkov_operator_destroy(op) bind(c)
      import
      type(c_ptr), value :: op
    end function

    integer(c_int) function hpcmarkov_sample(matrix, seed, first, x, count, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      integer(c_int64_t), value :: seed, first, count
      real(c_double), intent(out) :: x(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_log_likelihood(matrix, x, count, value, gradient, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: x(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(out) :: value
      real(c_double), intent(out), optional :: gradient(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_whiten_causally(matrix, x, y, count, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_color_causally(matrix, x, y, count, options, report) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_fit_series(model, series, length, mean, restricted, result, options, report) bind(c)
      import
      character(kind=c_char), intent(in) :: model(*)
      real(c_double), intent(in) :: series(*)
      integer(c_int64_t), value :: length
      type(hpcmarkov_mean), intent(in), optional :: mean
      integer(c_int), value :: restricted
      type(c_ptr), intent(out) :: result
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_fit_describe(fit, summary) bind(c)
      import
      type(c_ptr), value :: fit
      type(hpcmarkov_fit_summary), intent(inout) :: summary
    end function

    integer(c_int) function hpcmarkov_fit_parameter(fit, index, estimate) bind(c)
      import
      type(c_ptr), value :: fit
      integer(c_int64_t), value :: index
      type(hpcmarkov_estimate), intent(inout) :: estimate
    end function

    integer(c_int) function hpcmarkov_fit_coefficient(fit, index, estimate) bind(c)
      import
      type(c_ptr), value :: fit
      integer(c_int64_t), value :: index
      type(hpcmarkov_estimate), intent(inout) :: estimate
    end function

    integer(c_int) function hpcmarkov_fit_mean(fit, ahead, mean) bind(c)
      import
      type(c_ptr), value :: fit
      integer(c_int64_t), value :: ahead
      real(c_double), intent(out) :: mean(*)
    end function

    integer(c_int) function hpcmarkov_predict(fit, ahead, mean, deviation, options, report) bind(c)
      import
      type(c_ptr), value :: fit
      integer(c_int64_t), value :: ahead
      real(c_double), intent(out) :: mean(*), deviation(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_sample_conditionally(fit, ahead, seed, first, x, count, options, report) bind(c)
      import
      type(c_ptr), value :: fit
      integer(c_int64_t), value :: ahead, seed, first, count
      real(c_double), intent(out) :: x(*)
      type(hpcmarkov_options), intent(in), optional :: options
      type(hpcmarkov_report), intent(inout), optional :: report
    end function

    integer(c_int) function hpcmarkov_fit_destroy(fit) bind(c)
      import
      type(c_ptr), value :: fit
    end function

    integer(c_int) function hpcmarkov_multiply(matrix, x, y, count, threads) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      integer(c_int), value :: threads
    end function

    integer(c_int) function hpcmarkov_solve(matrix, b, x, count, tolerance, threads, error) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: b(*)
      real(c_double), intent(out) :: x(*)
      integer(c_int64_t), value :: count
      real(c_double), value :: tolerance
      integer(c_int), value :: threads
      real(c_double), intent(out), optional :: error
    end function

    integer(c_int) function hpcmarkov_log_determinant(matrix, threads, value, error) bind(c)
      import
      type(c_ptr), value :: matrix
      integer(c_int), value :: threads
      real(c_double), intent(out) :: value
      real(c_double), intent(out), optional :: error
    end function

    integer(c_int) function hpcmarkov_build_power(matrix, exponent, tolerance, threads, result) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), value :: exponent, tolerance
      integer(c_int), value :: threads
      type(c_ptr), intent(out) :: result
    end function

    integer(c_int) function hpcmarkov_build_log(matrix, tolerance, threads, result) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), value :: tolerance
      integer(c_int), value :: threads
      type(c_ptr), intent(out) :: result
    end function

    integer(c_int) function hpcmarkov_build_markov(matrix, function, context, lower, upper, tolerance, threads, result) bind(c)
      import
      type(c_ptr), value :: matrix, context
      type(c_funptr), value :: function
      real(c_double), value :: lower, upper, tolerance
      integer(c_int), value :: threads
      type(c_ptr), intent(out) :: result
    end function

    integer(c_int) function hpcmarkov_apply(op, x, y, count, threads) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      integer(c_int), value :: threads
    end function

    integer(c_int) function hpcmarkov_operator_report(op, order, error) bind(c)
      import
      type(c_ptr), value :: op
      integer(c_int64_t), intent(out), optional :: order
      real(c_double), intent(out), optional :: error
    end function
  end interface

  ! A Fortran string from a field of characters, or from a pointer to them.
  interface hpcmarkov_text
    module procedure text_of_field, text_at
  end interface
  private :: text_of_field, text_at

contains

  ! The message of this thread's latest failure.
  function hpcmarkov_message() result(text)
    character(:), allocatable :: text
    text = text_at(hpcmarkov_last_error())
  end function

  function text_of_field(field) result(text)
    character(kind=c_char), intent(in) :: field(:)
    character(:), allocatable :: text
    integer :: i
    text = ''
    do i = 1, size(field)
      if (field(i) == c_null_char) exit
      text = text // field(i)
    end do
  end function

  function text_at(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: field(:)
    interface
      integer(c_size_t) function strlen(text) bind(c)
        import
        type(c_ptr), value :: text
      end function
    end interface
    call c_f_pointer(address, field, [strlen(address)])
    text = text_of_field(field)
  end function
end module
