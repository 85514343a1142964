/* Sends an order and exits without resigning. Its arguments are the address of an
 * RTI, and how to exit: return, fork, thread or signal. */
#define _XOPEN_SOURCE 700
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

static void send_order(void) {
    OK(tactus_set_int64(fed, S("serial"), 7));
    OK(tactus_send(fed, S("Order"), 3));
}

static void *wait_for_ever(void *unused) {
    while (tactus_sync(fed, S("nobody else comes")) == TACTUS_BUSY) continue;
    _exit(1); /* an interrupted call must not return */
    return unused;
}

static pthread_t start_waiter(void) {
    pthread_t waiter;
    int count;
    ASSERT(pthread_create(&waiter, NULL, wait_for_ever, NULL) == 0);
    while (tactus_count(fed, &count) != TACTUS_BUSY) sched_yield();
    return waiter;
}

static void exit_now(int signal_number) {
    (void)signal_number;
    exit(0);
}

int main(int argc, char **argv) {
    ASSERT(argc == 3);
    OK(tactus_open(&fed));
    OK(tactus_option(fed, S("rti"), S(argv[1])));
    OK(tactus_option(fed, S("federation"), S("leave")));
    OK(tactus_option(fed, S("fom"), S("freight.xml")));
    OK(tactus_option(fed, S("federates"), S("2")));
    OK(tactus_option(fed, S("publish"), S("Order")));
    OK(tactus_join(fed, 1));

    if (strcmp(argv[2], "return") == 0) {
        atexit(send_order); /* the library resigns after the program's own handlers */
    } else if (strcmp(argv[2], "fork") == 0) {
        int status;
        if (fork() == 0) exit(0); /* which must not resign its parent's federate */
        ASSERT(wait(&status) > 0 && status == 0);
        send_order();
    } else {
        send_order();
        pthread_t waiter = start_waiter();
        if (strcmp(argv[2], "signal") == 0) {
            /* Without SA_ONSTACK the handler may overrun a goroutine's small stack. */
            struct sigaction action = {.sa_handler = exit_now, .sa_flags = SA_ONSTACK};
            ASSERT(sigemptyset(&action.sa_mask) == 0 && sigaction(SIGTERM, &action, NULL) == 0);
            pthread_kill(waiter, SIGTERM);
            pthread_join(waiter, NULL);
        }
    }
    return 0;
}
