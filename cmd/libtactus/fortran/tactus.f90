! The Tactus C library, for Fortran 2003 and later. tactus.h describes the calls.
!
! Pass a string with len(string), or a literal with its length, and ask for strings
! as TACTUS_PADDED. Indexes start at 0, as in C. Results are intent(inout) because
! a call that fails leaves them as they were.
module tactus
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int, c_int64_t
  implicit none

  integer(c_int), parameter :: TACTUS_OK = 0
  integer(c_int), parameter :: TACTUS_FAILED = 1
  integer(c_int), parameter :: TACTUS_ABSENT = 2
  integer(c_int), parameter :: TACTUS_WRONG_TYPE = 3
  integer(c_int), parameter :: TACTUS_TOO_SMALL = 4
  integer(c_int), parameter :: TACTUS_BAD_ARGUMENT = 5
  integer(c_int), parameter :: TACTUS_BAD_HANDLE = 6
  integer(c_int), parameter :: TACTUS_BUSY = 7
  integer(c_int), parameter :: TACTUS_STATE_WANTED = 8
  integer(c_int), parameter :: TACTUS_RESTORED = 9

  integer(c_int), parameter :: TACTUS_TERMINATED = 0
  integer(c_int), parameter :: TACTUS_PADDED = 1

  integer(c_int), parameter :: TACTUS_DISCOVER = 1
  integer(c_int), parameter :: TACTUS_REFLECT = 2
  integer(c_int), parameter :: TACTUS_INTERACTION = 3
  integer(c_int), parameter :: TACTUS_REMOVE = 4
  integer(c_int), parameter :: TACTUS_PROVIDE = 5
  integer(c_int), parameter :: TACTUS_LOST = 6
  integer(c_int), parameter :: TACTUS_SCHEDULED = 7
  integer(c_int), parameter :: TACTUS_ACQUIRED = 8
  integer(c_int), parameter :: TACTUS_UNAVAILABLE = 9
  integer(c_int), parameter :: TACTUS_WANTED = 10
  integer(c_int), parameter :: TACTUS_OFFERED = 11
  integer(c_int), parameter :: TACTUS_DIVESTED = 12
  integer(c_int), parameter :: TACTUS_IN_SCOPE = 13
  integer(c_int), parameter :: TACTUS_OUT_OF_SCOPE = 14
  integer(c_int), parameter :: TACTUS_RETRACTED = 15
  integer(c_int), parameter :: TACTUS_SAVED = 16

  integer(c_int), parameter :: TACTUS_NAME = 1
  integer(c_int), parameter :: TACTUS_NOW = 2
  integer(c_int), parameter :: TACTUS_UNTIL = 3
  integer(c_int), parameter :: TACTUS_SEED = 4
  integer(c_int), parameter :: TACTUS_CLASS = 5
  integer(c_int), parameter :: TACTUS_OBJECT = 6
  integer(c_int), parameter :: TACTUS_SENDER = 7
  integer(c_int), parameter :: TACTUS_TIME = 8
  integer(c_int), parameter :: TACTUS_STEP = 9
  integer(c_int), parameter :: TACTUS_PHASES = 10
  integer(c_int), parameter :: TACTUS_TURNS = 11
  integer(c_int), parameter :: TACTUS_EVENT = 12
  integer(c_int), parameter :: TACTUS_PRIORITY = 13
  integer(c_int), parameter :: TACTUS_MESSAGE = 14
  integer(c_int), parameter :: TACTUS_LABEL = 15
  integer(c_int), parameter :: TACTUS_FAILURE = 16

  real(c_double), parameter :: TACTUS_NO_TIME = -2147483647
  integer(c_int64_t), parameter :: TACTUS_NO_TIME_INT64 = -2147483647

  interface
    integer(c_int) function tactus_open(federate) bind(c)
      import
      integer(c_int), intent(inout) :: federate
    end function

    integer(c_int) function tactus_option(federate, key, key_length, value, value_length) bind(c)
      import
      integer(c_int), value :: federate, key_length, value_length
      character(kind=c_char), intent(in) :: key(*), value(*)
    end function

    integer(c_int) function tactus_join(federate, lookahead) bind(c)
      import
      integer(c_int), value :: federate
      real(c_double), value :: lookahead
    end function

    integer(c_int) function tactus_resign(federate) bind(c)
      import
      integer(c_int), value :: federate
    end function

    integer(c_int) function tactus_fail(federate, reason, reason_length) bind(c)
      import
      integer(c_int), value :: federate, reason_length
      character(kind=c_char), intent(in) :: reason(*)
    end function

    integer(c_int) function tactus_close(federate) bind(c)
      import
      integer(c_int), value :: federate
    end function

    integer(c_int) function tactus_error_name(federate, buffer, size, form, length) bind(c)
      import
      integer(c_int), value :: federate, size, form
      character(kind=c_char), intent(inout) :: buffer(*)
      integer(c_int), intent(inout) :: length
    end function

    integer(c_int) function tactus_error_message(federate, buffer, size, form, length) bind(c)
      import
      integer(c_int), value :: federate, size, form
      character(kind=c_char), intent(inout) :: buffer(*)
      integer(c_int), intent(inout) :: length
    end function

    integer(c_int) function tactus_publish(federate, class_name, class_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, class_length, attributes_length
      character(kind=c_char), intent(in) :: class_name(*), attributes(*)
    end function

    integer(c_int) function tactus_subscribe(federate, class_name, class_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, class_length, attributes_length
      character(kind=c_char), intent(in) :: class_name(*), attributes(*)
    end function

    integer(c_int) function tactus_request(federate, class_name, class_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, class_length, attributes_length
      character(kind=c_char), intent(in) :: class_name(*), attributes(*)
    end function

    integer(c_int) function tactus_set_double(federate, path, path_length, value) bind(c)
      import
      integer(c_int), value :: federate, path_length
      character(kind=c_char), intent(in) :: path(*)
      real(c_double), value :: value
    end function

    integer(c_int) function tactus_set_int64(federate, path, path_length, value) bind(c)
      import
      integer(c_int), value :: federate, path_length
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), value :: value
    end function

    integer(c_int) function tactus_set_boolean(federate, path, path_length, value) bind(c)
      import
      integer(c_int), value :: federate, path_length, value
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function tactus_set_string(federate, path, path_length, value, value_length) bind(c)
      import
      integer(c_int), value :: federate, path_length, value_length
      character(kind=c_char), intent(in) :: path(*), value(*)
    end function

    integer(c_int) function tactus_set_bytes(federate, path, path_length, value, value_length) bind(c)
      import
      integer(c_int), value :: federate, path_length, value_length
      character(kind=c_char), intent(in) :: path(*), value(*)
    end function

    integer(c_int) function tactus_set_json(federate, path, path_length, value, value_length) bind(c)
      import
      integer(c_int), value :: federate, path_length, value_length
      character(kind=c_char), intent(in) :: path(*), value(*)
    end function

    integer(c_int) function tactus_clear(federate) bind(c)
      import
      integer(c_int), value :: federate
    end function

    integer(c_int) function tactus_register(federate, class_name, class_length, object, object_length) bind(c)
      import
      integer(c_int), value :: federate, class_length, object_length
      character(kind=c_char), intent(in) :: class_name(*), object(*)
    end function

    integer(c_int) function tactus_update(federate, object, object_length, time) bind(c)
      import
      integer(c_int), value :: federate, object_length
      character(kind=c_char), intent(in) :: object(*)
      real(c_double), value :: time
    end function

    integer(c_int) function tactus_send(federate, class_name, class_length, time) bind(c)
      import
      integer(c_int), value :: federate, class_length
      character(kind=c_char), intent(in) :: class_name(*)
      real(c_double), value :: time
    end function

    integer(c_int) function tactus_delete(federate, object, object_length, time) bind(c)
      import
      integer(c_int), value :: federate, object_length
      character(kind=c_char), intent(in) :: object(*)
      real(c_double), value :: time
    end function

    integer(c_int) function tactus_acquire(federate, object, object_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, object_length, attributes_length
      character(kind=c_char), intent(in) :: object(*), attributes(*)
    end function

    integer(c_int) function tactus_acquire_if_available(federate, object, object_length, &
        attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, object_length, attributes_length
      character(kind=c_char), intent(in) :: object(*), attributes(*)
    end function

    integer(c_int) function tactus_cancel_acquire(federate, object, object_length, &
        attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, object_length, attributes_length
      character(kind=c_char), intent(in) :: object(*), attributes(*)
    end function

    integer(c_int) function tactus_divest(federate, object, object_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, object_length, attributes_length
      character(kind=c_char), intent(in) :: object(*), attributes(*)
    end function

    integer(c_int) function tactus_offer(federate, object, object_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, object_length, attributes_length
      character(kind=c_char), intent(in) :: object(*), attributes(*)
    end function

    integer(c_int) function tactus_cancel_offer(federate, object, object_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, object_length, attributes_length
      character(kind=c_char), intent(in) :: object(*), attributes(*)
    end function

    integer(c_int) function tactus_deny(federate, object, object_length, attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, object_length, attributes_length
      character(kind=c_char), intent(in) :: object(*), attributes(*)
    end function

    integer(c_int) function tactus_set_range(federate, dimension, dimension_length, lower, upper) bind(c)
      import
      integer(c_int), value :: federate, dimension_length
      character(kind=c_char), intent(in) :: dimension(*)
      integer(c_int64_t), value :: lower, upper
    end function

    integer(c_int) function tactus_region(federate, region, region_length) bind(c)
      import
      integer(c_int), value :: federate, region_length
      character(kind=c_char), intent(in) :: region(*)
    end function

    integer(c_int) function tactus_delete_region(federate, region, region_length) bind(c)
      import
      integer(c_int), value :: federate, region_length
      character(kind=c_char), intent(in) :: region(*)
    end function

    integer(c_int) function tactus_subscribe_in(federate, region, region_length, class_name, class_length, &
        attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, region_length, class_length, attributes_length
      character(kind=c_char), intent(in) :: region(*), class_name(*), attributes(*)
    end function

    integer(c_int) function tactus_unsubscribe_in(federate, region, region_length, class_name, class_length, &
        attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, region_length, class_length, attributes_length
      character(kind=c_char), intent(in) :: region(*), class_name(*), attributes(*)
    end function

    integer(c_int) function tactus_register_in(federate, region, region_length, class_name, class_length, &
        object, object_length) bind(c)
      import
      integer(c_int), value :: federate, region_length, class_length, object_length
      character(kind=c_char), intent(in) :: region(*), class_name(*), object(*)
    end function

    integer(c_int) function tactus_associate(federate, region, region_length, object, object_length, &
        attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, region_length, object_length, attributes_length
      character(kind=c_char), intent(in) :: region(*), object(*), attributes(*)
    end function

    integer(c_int) function tactus_unassociate(federate, region, region_length, object, object_length, &
        attributes, attributes_length) bind(c)
      import
      integer(c_int), value :: federate, region_length, object_length, attributes_length
      character(kind=c_char), intent(in) :: region(*), object(*), attributes(*)
    end function

    integer(c_int) function tactus_send_in(federate, region, region_length, class_name, class_length, time) bind(c)
      import
      integer(c_int), value :: federate, region_length, class_length
      character(kind=c_char), intent(in) :: region(*), class_name(*)
      real(c_double), value :: time
    end function

    integer(c_int) function tactus_set_id(federate, id) bind(c)
      import
      integer(c_int), value :: federate
      integer(c_int64_t), value :: id
    end function

    integer(c_int) function tactus_retract(federate, id) bind(c)
      import
      integer(c_int), value :: federate
      integer(c_int64_t), value :: id
    end function

    integer(c_int) function tactus_save(federate, label, label_length, time) bind(c)
      import
      integer(c_int), value :: federate, label_length
      character(kind=c_char), intent(in) :: label(*)
      real(c_double), value :: time
    end function

    integer(c_int) function tactus_restore(federate, label, label_length) bind(c)
      import
      integer(c_int), value :: federate, label_length
      character(kind=c_char), intent(in) :: label(*)
    end function

    integer(c_int) function tactus_give_state(federate) bind(c)
      import
      integer(c_int), value :: federate
    end function

    integer(c_int) function tactus_refuse_state(federate, reason, reason_length) bind(c)
      import
      integer(c_int), value :: federate, reason_length
      character(kind=c_char), intent(in) :: reason(*)
    end function

    integer(c_int) function tactus_schedule(federate, name, name_length, time, priority) bind(c)
      import
      integer(c_int), value :: federate, name_length
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: time, priority
    end function

    integer(c_int) function tactus_cancel(federate, name, name_length, cancelled) bind(c)
      import
      integer(c_int), value :: federate, name_length
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), intent(inout) :: cancelled
    end function

    integer(c_int) function tactus_stop(federate, time) bind(c)
      import
      integer(c_int), value :: federate
      real(c_double), value :: time
    end function

    integer(c_int) function tactus_measure(federate, name, name_length, value) bind(c)
      import
      integer(c_int), value :: federate, name_length
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function

    integer(c_int) function tactus_next(federate, time, available, granted, done) bind(c)
      import
      integer(c_int), value :: federate, available
      real(c_double), value :: time
      real(c_double), intent(inout) :: granted
      integer(c_int), intent(inout) :: done
    end function

    integer(c_int) function tactus_advance(federate, time, available, granted, done) bind(c)
      import
      integer(c_int), value :: federate, available
      real(c_double), value :: time
      real(c_double), intent(inout) :: granted
      integer(c_int), intent(inout) :: done
    end function

    integer(c_int) function tactus_poll(federate, seconds) bind(c)
      import
      integer(c_int), value :: federate
      real(c_double), value :: seconds
    end function

    integer(c_int) function tactus_phase(federate) bind(c)
      import
      integer(c_int), value :: federate
    end function

    integer(c_int) function tactus_sync(federate, label, label_length) bind(c)
      import
      integer(c_int), value :: federate, label_length
      character(kind=c_char), intent(in) :: label(*)
    end function

    integer(c_int) function tactus_count(federate, messages) bind(c)
      import
      integer(c_int), value :: federate
      integer(c_int), intent(inout) :: messages
    end function

    integer(c_int) function tactus_select_message(federate, index, kind) bind(c)
      import
      integer(c_int), value :: federate, index
      integer(c_int), intent(inout) :: kind
    end function

    integer(c_int) function tactus_select_object(federate, object, object_length) bind(c)
      import
      integer(c_int), value :: federate, object_length
      character(kind=c_char), intent(in) :: object(*)
    end function

    integer(c_int) function tactus_select_properties(federate) bind(c)
      import
      integer(c_int), value :: federate
    end function

    integer(c_int) function tactus_info_double(federate, item, value) bind(c)
      import
      integer(c_int), value :: federate, item
      real(c_double), intent(inout) :: value
    end function

    integer(c_int) function tactus_info_int64(federate, item, value) bind(c)
      import
      integer(c_int), value :: federate, item
      integer(c_int64_t), intent(inout) :: value
    end function

    integer(c_int) function tactus_info_string(federate, item, buffer, size, form, length) bind(c)
      import
      integer(c_int), value :: federate, item, size, form
      character(kind=c_char), intent(inout) :: buffer(*)
      integer(c_int), intent(inout) :: length
    end function

    integer(c_int) function tactus_get_double(federate, path, path_length, value) bind(c)
      import
      integer(c_int), value :: federate, path_length
      character(kind=c_char), intent(in) :: path(*)
      real(c_double), intent(inout) :: value
    end function

    integer(c_int) function tactus_get_int64(federate, path, path_length, value) bind(c)
      import
      integer(c_int), value :: federate, path_length
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), intent(inout) :: value
    end function

    integer(c_int) function tactus_get_boolean(federate, path, path_length, value) bind(c)
      import
      integer(c_int), value :: federate, path_length
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), intent(inout) :: value
    end function

    integer(c_int) function tactus_get_string(federate, path, path_length, buffer, size, form, length) bind(c)
      import
      integer(c_int), value :: federate, path_length, size, form
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(inout) :: buffer(*)
      integer(c_int), intent(inout) :: length
    end function

    integer(c_int) function tactus_get_bytes(federate, path, path_length, buffer, size, length) bind(c)
      import
      integer(c_int), value :: federate, path_length, size
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(inout) :: buffer(*)
      integer(c_int), intent(inout) :: length
    end function

    integer(c_int) function tactus_get_json(federate, path, path_length, buffer, size, form, length) bind(c)
      import
      integer(c_int), value :: federate, path_length, size, form
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(inout) :: buffer(*)
      integer(c_int), intent(inout) :: length
    end function

    integer(c_int) function tactus_get_count(federate, path, path_length, elements) bind(c)
      import
      integer(c_int), value :: federate, path_length
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int), intent(inout) :: elements
    end function

    integer(c_int) function tactus_join_int64(federate, lookahead) bind(c)
      import
      integer(c_int), value :: federate
      integer(c_int64_t), value :: lookahead
    end function

    integer(c_int) function tactus_update_int64(federate, object, object_length, time) bind(c)
      import
      integer(c_int), value :: federate, object_length
      character(kind=c_char), intent(in) :: object(*)
      integer(c_int64_t), value :: time
    end function

    integer(c_int) function tactus_send_int64(federate, class_name, class_length, time) bind(c)
      import
      integer(c_int), value :: federate, class_length
      character(kind=c_char), intent(in) :: class_name(*)
      integer(c_int64_t), value :: time
    end function

    integer(c_int) function tactus_delete_int64(federate, object, object_length, time) bind(c)
      import
      integer(c_int), value :: federate, object_length
      character(kind=c_char), intent(in) :: object(*)
      integer(c_int64_t), value :: time
    end function

    integer(c_int) function tactus_schedule_int64(federate, name, name_length, time, priority) bind(c)
      import
      integer(c_int), value :: federate, name_length
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: time
      real(c_double), value :: priority
    end function

    integer(c_int) function tactus_stop_int64(federate, time) bind(c)
      import
      integer(c_int), value :: federate
      integer(c_int64_t), value :: time
    end function

    integer(c_int) function tactus_send_in_int64(federate, region, region_length, class_name, class_length, &
        time) bind(c)
      import
      integer(c_int), value :: federate, region_length, class_length
      character(kind=c_char), intent(in) :: region(*), class_name(*)
      integer(c_int64_t), value :: time
    end function

    integer(c_int) function tactus_save_int64(federate, label, label_length, time) bind(c)
      import
      integer(c_int), value :: federate, label_length
      character(kind=c_char), intent(in) :: label(*)
      integer(c_int64_t), value :: time
    end function

    integer(c_int) function tactus_next_int64(federate, time, available, granted, done) bind(c)
      import
      integer(c_int), value :: federate, available
      integer(c_int64_t), value :: time
      integer(c_int64_t), intent(inout) :: granted
      integer(c_int), intent(inout) :: done
    end function

    integer(c_int) function tactus_advance_int64(federate, time, available, granted, done) bind(c)
      import
      integer(c_int), value :: federate, available
      integer(c_int64_t), value :: time
      integer(c_int64_t), intent(inout) :: granted
      integer(c_int), intent(inout) :: done
    end function
  end interface
end module tactus
