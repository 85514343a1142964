! A depot that places an order, and looks at the truck every five time units.
! It runs beside truck.c.
program depot
  use tactus
  implicit none
  character(len=16), parameter :: truck = 'truck1' ! the trailing blanks do no harm
  integer(c_int) :: fed, done
  real(c_double) :: now

  call check(tactus_open(fed))
  call check(tactus_option(fed, 'publish', 7, 'Order', 5))
  call check(tactus_option(fed, 'subscribe', 9, 'Truck', 5))
  call check(tactus_join(fed, 1d0))
  call check(tactus_sync(fed, 'ready', 5))

  call check(tactus_set_int64(fed, 'serial', 6, 9007199254740993_c_int64_t))
  call check(tactus_set_string(fed, 'goods', 5, 'tea ', 4))
  call check(tactus_set_bytes(fed, 'seal', 4, char(1) // char(0) // char(255), 3))
  call check(tactus_set_double(fed, 'to.x', 4, 3.25d0))
  call check(tactus_set_double(fed, 'to.y', 4, -4d0))
  call check(tactus_send(fed, 'Order', 5, 4.5d0))

  now = 0
  done = 0
  do while (done == 0)
    call check(tactus_advance(fed, now + 5, 0, now, done))
    call list_messages()
    call show_truck()
  end do
  call check(tactus_close(fed))

contains

  subroutine list_messages()
    integer(c_int) :: i, messages, kind, length
    character(len=8) :: class_name, object

    call check(tactus_count(fed, messages))
    do i = 0, messages - 1
      call check(tactus_select_message(fed, i, kind))
      call check(tactus_info_string(fed, TACTUS_CLASS, class_name, len(class_name), TACTUS_PADDED, length))
      call check(tactus_info_string(fed, TACTUS_OBJECT, object, len(object), TACTUS_PADDED, length))
      print '(f0.1, a, i0, 5a)', now, ': kind ', kind, ' [', class_name, '] [', object, ']'
    end do
  end subroutine

  subroutine show_truck()
    integer(c_int) :: length, loaded, stops
    real(c_double) :: speed, y
    character(len=16) :: driver, path

    if (tactus_select_object(fed, truck, len(truck)) == TACTUS_ABSENT) return
    call check(tactus_get_string(fed, 'driver', 6, driver, len(driver), TACTUS_PADDED, length))
    call check(tactus_get_double(fed, 'speed', 5, speed))
    print '(3a, f0.1)', '  ', driver(:length), ' at ', speed

    if (tactus_get_boolean(fed, 'loaded', 6, loaded) == TACTUS_ABSENT) return
    call check(tactus_get_count(fed, 'route', 5, stops))
    write (path, '(a, i0, a)') 'route[', stops - 1, '].y'
    call check(tactus_get_double(fed, path, len(path), y))
    print '(a, i0, 3a, f0.1)', '  loaded ', loaded, ', ', trim(path), ' ', y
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
