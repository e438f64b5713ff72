! The event writer of unisigma.h, for Fortran 2003; see unisigma-writer(3).
! Copy this file into your program. Strings that are passed in must end with c_null_char.
module unisigma
  use, intrinsic :: iso_c_binding
  implicit none

  interface
     type(c_ptr) function us_error_new() bind(c)
       import
     end function us_error_new

     type(c_ptr) function us_error_message(error) bind(c)
       import
       type(c_ptr), value :: error
     end function us_error_message

     subroutine us_error_free(error) bind(c)
       import
       type(c_ptr), value :: error
     end subroutine us_error_free

     type(c_ptr) function us_events_open(path, header, binary, error) bind(c)
       import
       character(kind=c_char), intent(in) :: path(*), header(*)
       logical(c_bool), value :: binary
       type(c_ptr), value :: error
     end function us_events_open

     logical(c_bool) function us_events_add(events, trial, bin, term, x1, x2, mur, muf, &
          weights, channel_count, error) bind(c)
       import
       type(c_ptr), value :: events, error
       integer(c_int64_t), value :: trial
       integer(c_int), value :: bin, term, channel_count
       real(c_double), value :: x1, x2, mur, muf
       real(c_double), intent(in) :: weights(*)
     end function us_events_add

     logical(c_bool) function us_events_finish(events, trials, error) bind(c)
       import
       type(c_ptr), value :: events, error
       integer(c_int64_t), value :: trials
     end function us_events_finish

     subroutine us_events_free(events) bind(c)
       import
       type(c_ptr), value :: events
     end subroutine us_events_free
  end interface

contains

  ! The message of an error, as a Fortran string.
  function us_error_text(error) result(text)
    type(c_ptr), intent(in) :: error
    character(:), allocatable :: text
    character(kind=c_char), pointer :: chars(:)
    integer :: i

    call c_f_pointer(us_error_message(error), chars, [huge(i)])
    text = ''
    i = 1
    do while (chars(i) /= c_null_char)
       text = text // chars(i)
       i = i + 1
    end do
  end function us_error_text

end module unisigma
