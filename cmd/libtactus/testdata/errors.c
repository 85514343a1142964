/* What bad calls return. Its argument is the address of an RTI. */
#include <pthread.h>
#include <sched.h>

#include "check.h"

#define FAILS(name, call) (EXPECT(TACTUS_FAILED, call), ASSERT(last_failure_is(name)))

static const int64_t big = 9007199254740993; /* 2^53 + 1 */
static int other;                            /* sends to fed */
static char text[64];
static int length, done, kind;

static int last_failure_is(const char *name) {
    OK(tactus_error_name(fed, text, sizeof text, TACTUS_TERMINATED, &length));
    return strcmp(text, name) == 0;
}

static int open_at(const char *rti, const char *name) {
    int handle;
    OK(tactus_open(&handle));
    OK(tactus_option(handle, S("rti"), S(rti)));
    OK(tactus_option(handle, S("federation"), S("errors")));
    OK(tactus_option(handle, S("name"), S(name)));
    OK(tactus_option(handle, S("time_type"), S("integer")));
    return handle;
}

static void joining(void) {
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_open(NULL));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_option(fed, S("colour"), S("red")));
    FAILS("FederateNotExecutionMember", tactus_poll(fed, 0));
    OK(tactus_option(fed, S("fom"), S("missing.xml")));
    FAILS("CouldNotOpenFOM", tactus_join(fed, 1));

    /* Asking for the length leaves the failure in place. */
    EXPECT(TACTUS_TOO_SMALL, tactus_error_message(fed, NULL, 0, TACTUS_TERMINATED, &length));
    OK(tactus_error_message(fed, text, length + 1, TACTUS_TERMINATED, &length));
    ASSERT(strstr(text, "missing.xml") != NULL);

    OK(tactus_option(fed, S("fom"), S("")));
    OK(tactus_option(fed, S("fom"), S("freight.xml")));
    FAILS("InvalidLookahead", tactus_join(fed, -1));
    OK(tactus_join(fed, 1));
    FAILS("FederateAlreadyExecutionMember", tactus_join(fed, 1));
    EXPECT(TACTUS_ABSENT, tactus_info_string(fed, TACTUS_UNTIL, text, sizeof text, TACTUS_TERMINATED, &length));
    OK(tactus_join_int64(other, 1));
    OK(tactus_subscribe(fed, S("Order"), NULL, 0));
    OK(tactus_subscribe(fed, S("Truck"), S("speed, driver")));
    OK(tactus_publish(other, S("Order"), NULL, 0));
    OK(tactus_publish(other, S("Truck"), NULL, 0));
}

static void sending(void) {
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_set_double(other, NULL, -1, 1));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_set_double(other, NULL, 3, 1));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_set_bytes(other, S("seal"), "ab", -1));
    OK(tactus_set_string(other, S("serial"), S("seven")));
    EXPECT(TACTUS_FAILED, tactus_send(other, S("Order"), 5));
    OK(tactus_clear(other));

    OK(tactus_set_string(other, S("goods"), "coffee beans", 6));
    EXPECT(TACTUS_FAILED, tactus_send(other, S("Order"), -1));
    OK(tactus_send_int64(other, S("Order"), big)); /* the value has outlasted the failure */
    OK(tactus_register(other, S("Truck"), S("t")));
    OK(tactus_set_double(other, S("speed"), 3));
    OK(tactus_update_int64(other, S("t"), big + 2));
    OK(tactus_delete_int64(other, S("t"), big + 4));
}

static void *wait_for_order(void *granted) {
    int over, code;
    do code = tactus_next_int64(fed, TACTUS_NO_TIME, 0, granted, &over);
    while (code == TACTUS_BUSY);
    OK(code);
    return NULL;
}

static void threads(void) {
    pthread_t waiter;
    int64_t granted = 0, other_granted;
    ASSERT(pthread_create(&waiter, NULL, wait_for_order, &granted) == 0);
    while (tactus_count(fed, &length) != TACTUS_BUSY) sched_yield();
    ASSERT(last_failure_is("Busy"));
    /* Another federate can be called meanwhile, and its advance ends the wait. */
    OK(tactus_advance_int64(other, big, 0, &other_granted, &done));
    ASSERT(pthread_join(waiter, NULL) == 0 && granted == big && other_granted == big);
}

static void reading(void) {
    double x = 7;
    int64_t n;
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_get_double(fed, S("serial"), &x)); /* nothing is selected */
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_select_message(fed, -1, &kind));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_select_message(fed, 2, &kind));
    OK(tactus_select_message(fed, 1, &kind)); /* after the truck's discovery */
    ASSERT(kind == TACTUS_INTERACTION);
    OK(tactus_info_int64(fed, TACTUS_TIME, &n));
    ASSERT(n == big);

    EXPECT(TACTUS_ABSENT, tactus_get_double(fed, S("to.x"), &x));
    FAILS("NameNotFound", tactus_get_double(fed, S("to.z"), &x));
    EXPECT(TACTUS_WRONG_TYPE, tactus_get_double(fed, S("goods"), &x));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_get_double(fed, S("goods"), NULL));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_info_double(fed, 99, &x));
    ASSERT(x == 7);

    strcpy(text, "untouched");
    EXPECT(TACTUS_TOO_SMALL, tactus_get_string(fed, S("goods"), text, 6, TACTUS_TERMINATED, &length));
    ASSERT(length == 6 && strcmp(text, "untouched") == 0);
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_get_string(fed, S("goods"), NULL, 8, TACTUS_TERMINATED, &length));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_get_string(fed, S("goods"), text, -1, TACTUS_TERMINATED, &length));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_get_string(fed, S("goods"), text, 8, 9, &length));
    OK(tactus_get_string(fed, S("goods"), text, 8, TACTUS_PADDED, &length));
    ASSERT(length == 6 && strcmp(text, "coffee  d") == 0);
}

static void advancing(void) {
    int64_t now;
    OK(tactus_resign(other));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_next_int64(fed, big + 9, 0, &now, NULL));
    FAILS("LogicalTimeAlreadyPassed", tactus_advance_int64(fed, big - 1, 0, &now, &done));
    OK(tactus_info_int64(fed, TACTUS_NOW, &now));
    ASSERT(now == big);
    OK(tactus_next_int64(fed, big + 9, 0, &now, &done));
    ASSERT(now == big + 2);
    OK(tactus_next_int64(fed, big + 9, 0, &now, &done));
    ASSERT(now == big + 4);
    OK(tactus_request(fed, S("Truck"), S("")));
}

static void stale_handles(void) {
    OK(tactus_close(other));
    OK(tactus_close(fed));
    OK(tactus_open(&other));
    EXPECT(TACTUS_BAD_HANDLE, tactus_close(fed));
    EXPECT(TACTUS_BAD_HANDLE, tactus_poll(0, 0));
    ASSERT(last_failure_is("BadHandle"));
}

int main(int argc, char **argv) {
    ASSERT(argc == 2);
    fed = open_at(argv[1], "receiver");
    other = open_at(argv[1], "sender");
    joining();
    sending();
    threads();
    reading();
    advancing();
    stale_handles();
    return 0;
}
