! Solves with the Laplacian for two right-hand sides, and gets the same answers from T^(-1/2) applied twice.
module hpcmarkov
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none

  ! The part of hpcmarkov.h that this example needs. A handle is a c_ptr.
  interface
    integer(c_int) function hpcmarkov_matrix_create(column, order, matrix) bind(c)
      import
      real(c_double), intent(in) :: column(*)
      integer(c_int64_t), value :: order
      type(c_ptr), intent(out) :: matrix
    end function

    integer(c_int) function hpcmarkov_matrix_destroy(matrix) bind(c)
      import
      type(c_ptr), value :: matrix
    end function

    integer(c_int) function hpcmarkov_solve(matrix, b, x, count, tolerance, threads, error) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(in) :: b(*)
      real(c_double), intent(out) :: x(*), error
      integer(c_int64_t), value :: count
      real(c_double), value :: tolerance
      integer(c_int), value :: threads
    end function

    integer(c_int) function hpcmarkov_build_power(matrix, exponent, tolerance, threads, op) bind(c)
      import
      type(c_ptr), value :: matrix
      real(c_double), value :: exponent, tolerance
      integer(c_int), value :: threads
      type(c_ptr), intent(out) :: op
    end function

    integer(c_int) function hpcmarkov_apply(op, x, y, count, threads) bind(c)
      import
      type(c_ptr), value :: op
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: y(*)
      integer(c_int64_t), value :: count
      integer(c_int), value :: threads
    end function

    integer(c_int) function hpcmarkov_operator_destroy(op) bind(c)
      import
      type(c_ptr), value :: op
    end function

    type(c_ptr) function hpcmarkov_last_error() bind(c)
      import
    end function

    integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    character(kind=c_char), pointer :: message(:)
    type(c_ptr) :: text
    if (status == 0) return
    text = hpcmarkov_last_error()
    call c_f_pointer(text, message, [strlen(text)])
    write (error_unit, '(*(a))') message
    stop 1
  end subroutine
end module

program solve
  use hpcmarkov
  implicit none
  integer(c_int64_t), parameter :: n = 1000, count = 2
  real(c_double) :: column(n), exact(n, count), b(n, count), x(n, count), half(n, count), error
  type(c_ptr) :: t, root
  integer :: i

  column = 0
  column(1:2) = [2, -1]
  call check(hpcmarkov_matrix_create(column, n, t))

  ! A constant load gives a parabola, and a load at the end a line.
  b(:, 1) = 2
  b(:, 2) = 0
  b(n, 2) = n + 1
  exact(:, 1) = [(i * (n + 1 - i), i = 1, n)]
  exact(:, 2) = [(i, i = 1, n)]
  call check(hpcmarkov_solve(t, b, x, count, 0d0, 0, error))
  print '(a, es8.1)', 'error estimate: ', error
  print '(a, es8.1)', 'error of the solve: ', norm2(x - exact) / norm2(exact)

  call check(hpcmarkov_build_power(t, -0.5d0, 0d0, 0, root))
  call check(hpcmarkov_apply(root, b, half, count, 0))
  call check(hpcmarkov_apply(root, half, x, count, 0))
  print '(a, es8.1)', 'error of the two roots: ', norm2(x - exact) / norm2(exact)

  call check(hpcmarkov_operator_destroy(root))
  call check(hpcmarkov_matrix_destroy(t))
end program
