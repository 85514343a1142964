! A shipping agency of the old kind. It writes cards to one file and reads cards
! from another, and counts days from day 1, pounds and cents.
program agency
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: int64, real64
  implicit none
  interface
    integer(c_int) function usleep(microseconds) bind(c)
      import :: c_int
      integer(c_int), value :: microseconds
    end function
  end interface

  real(real64), parameter :: paperwork = 0.05d0, voyage = 2.5d0, last_order = 26, never = 9999
  integer, parameter :: price = 90 ! cents a pound

  character(256) :: outbox, inbox
  character(16) :: me
  character(16), allocatable :: partners(:)
  real(real64) :: stock = 22000, due = 2
  integer(int64) :: cash = 5000000, seed, position = 1
  integer :: punch

  ! The card that was read last.
  character(4) :: tag
  character(16) :: party, sender
  real(real64) :: day, pounds
  integer(int64) :: cents

  call get_command_argument(1, outbox)
  call get_command_argument(2, inbox)
  open (newunit=punch, file=outbox, position='append', action='write')
  allocate (partners(0))
  call read_card()
  me = party
  seed = cents
  call book(0d0, 0_int64)

  do while (tag /= 'DONE')
    write (punch, '(A4, F8.2)') 'WAIT', due
    flush (punch)
    do
      call read_card()
      if (tag == 'TIME' .or. tag == 'DONE') exit
      call receive()
    end do
    if (tag == 'TIME' .and. day >= due) call order()
  end do
  write (punch, '(A4)') 'STOP'
  close (punch)
  print '(A, F0.1, A, I0, A)', 'ends with ', stock, ' lb and ', cash, ' cents'

contains

  subroutine order()
    integer(int64) :: amount
    amount = 1000 + random(5000)
    if (size(partners) > 0 .and. cash >= amount*price) then
      call write_card('ORDR', paperwork, partners(1 + random(size(partners))), real(amount, real64), amount*price)
      call book(0d0, -amount*price)
    end if
    due = due + 0.25d0*(2 + random(4))
    if (due > last_order) due = never
  end subroutine

  subroutine receive()
    if (tag == 'BOOK') then
      if (all(partners /= party)) partners = [partners, party]
    else if (party /= me) then
      return
    else if (tag == 'SHIP') then
      call book(pounds, cents)
    else if (pounds <= stock) then
      call write_card('SHIP', voyage, sender, pounds, 0_int64)
      call book(-pounds, cents)
    else
      call write_card('SHIP', paperwork, sender, 0d0, cents)
    end if
  end subroutine

  subroutine book(goods, money)
    real(real64), intent(in) :: goods
    integer(int64), intent(in) :: money
    stock = stock + goods
    cash = cash + money
    call write_card('BOOK', paperwork, me, stock, cash)
  end subroutine

  subroutine write_card(what, delay, whom, goods, money)
    character(*), intent(in) :: what, whom
    real(real64), intent(in) :: delay, goods
    integer(int64), intent(in) :: money
    write (punch, '(A4, F8.2, A16, F14.4, I12)') what, day + delay, whom, goods, money
  end subroutine

  ! Waits for a whole card. The file is opened afresh each time, so that its growth shows.
  subroutine read_card()
    character(71) :: card ! with its line's end
    integer :: reader, status
    do
      open (newunit=reader, file=inbox, access='stream', action='read')
      read (reader, pos=position, iostat=status) card
      close (reader)
      if (status == 0) exit
      status = usleep(500)
    end do
    position = position + len(card)
    read (card, '(A4, F8.0, A16, F14.0, I12, A16)') tag, day, party, pounds, cents, sender
  end subroutine

  ! Returns 0 to n-1, from Lehmer's generator.
  integer function random(n)
    integer, intent(in) :: n
    seed = mod(seed*48271, 2147483647_int64)
    random = int(mod(seed, int(n, int64)))
  end function

end program
