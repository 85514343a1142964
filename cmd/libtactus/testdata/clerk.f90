! A clerk who counts the crane's lifts at each step, and closes the quay after two.
! It runs beside crane.c.
program clerk
  use tactus
  implicit none
  integer(c_int) :: fed, done, lifts, cancelled
  integer(c_int64_t) :: serial, phases, i
  real(c_double) :: now, step, until

  call check(tactus_open(fed))
  call check(tactus_option(fed, 'publish', 7, 'Order', 5))
  call check(tactus_join(fed, 0d0))
  call check(tactus_select_properties(fed))
  call check(tactus_get_int64(fed, 'serial', 6, serial))
  call check(tactus_info_double(fed, TACTUS_STEP, step))
  call check(tactus_info_int64(fed, TACTUS_PHASES, phases))
  do i = 1, phases
    call check(tactus_set_int64(fed, 'serial', 6, serial))
    call check(tactus_send(fed, 'Order', 5, TACTUS_NO_TIME))
    call check(tactus_phase(fed))
  end do
  call check(tactus_schedule(fed, 'Overtime', 8, 5d0, 0d0))

  lifts = 0
  done = 0
  do while (done == 0)
    call check(tactus_advance(fed, TACTUS_NO_TIME, 0, now, done))
    if (lifts == 2) cycle
    call count_lifts()
    if (lifts < 2) cycle
    call check(tactus_cancel(fed, 'Overtime', 8, cancelled))
    call check(tactus_set_int64(fed, 'lifts', 5, int(lifts, c_int64_t)))
    call check(tactus_schedule(fed, 'Bell', 4, now + step, -1d0))
    call check(tactus_stop(fed, now + 2 * step))
  end do
  call check(tactus_info_double(fed, TACTUS_UNTIL, until))
  print '(a, i0, a, f0.1)', 'cancelled ', cancelled, ', until ', until
  call check(tactus_measure(fed, 'lifts', 5, real(lifts, c_double)))
  call check(tactus_close(fed))

contains

  subroutine count_lifts()
    integer(c_int) :: k, messages, kind, length
    real(c_double) :: time
    character(len=4) :: name, goods

    call check(tactus_count(fed, messages))
    do k = 0, messages - 1
      call check(tactus_select_message(fed, k, kind))
      if (kind /= TACTUS_SCHEDULED) cycle
      call check(tactus_info_string(fed, TACTUS_EVENT, name, len(name), TACTUS_PADDED, length))
      call check(tactus_info_double(fed, TACTUS_TIME, time))
      call check(tactus_get_string(fed, 'goods', 5, goods, len(goods), TACTUS_PADDED, length))
      print '(f0.1, 5a, f0.1)', now, ': ', name, ' of ', goods(:length), ' at ', time
      lifts = lifts + 1
    end do
  end subroutine

  subroutine check(code)
    use, intrinsic :: iso_fortran_env, only: error_unit
    integer(c_int), intent(in) :: code
    integer(c_int) :: length
    character(len=512) :: message

    if (code == TACTUS_OK) return
    if (tactus_error_message(fed, message, len(message), TACTUS_PADDED, length) == TACTUS_OK) then
      write (error_unit, '(a)') trim(message)
    end if
    error stop 1
  end subroutine
end program
