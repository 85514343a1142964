/* Ownership, regions, retraction, a save and a failure, between federates of one program. */
#include <math.h>

#include "check.h"

static const char *rti;

static int join(const char *federation, const char *name, double lookahead, const char *option) {
    OK(tactus_open(&fed));
    OK(tactus_option(fed, S("rti"), S(rti)));
    OK(tactus_option(fed, S("federation"), S(federation)));
    OK(tactus_option(fed, S("name"), S(name)));
    OK(tactus_option(fed, S("fom"), S("freight.xml")));
    OK(tactus_option(fed, S("publish"), S("Truck")));
    OK(tactus_option(fed, S("publish"), S("Order")));
    if (option) OK(tactus_option(fed, S(option), S("true")));
    OK(tactus_join(fed, lookahead));
    return fed;
}

/* Polls, and compares the kinds of what has come. The last stays selected. */
static void expect_kinds(int federate, const char *want, int line) {
    char got[32] = "";
    int count, kind;
    fed = federate;
    OK(tactus_poll(fed, 0));
    OK(tactus_count(fed, &count));
    for (int i = 0; i < count && i < 31; i++) {
        OK(tactus_select_message(fed, i, &kind));
        got[i] = (char)kind;
    }
    expect((int)strlen(want), count, line);
    for (int i = 0; i < count; i++) expect(want[i], got[i], line);
}

#define GETS(federate, ...) expect_kinds(federate, (const char[]){__VA_ARGS__, 0}, __LINE__)
#define FLUSH(federate) GETS(federate, 0)

static int info_is(int item, const char *want) {
    char text[128];
    int length;
    OK(tactus_info_string(fed, item, text, sizeof text, TACTUS_TERMINATED, &length));
    return strcmp(text, want) == 0;
}

static void ownership(void) {
    int a = join("own", "a", TACTUS_NO_TIME, NULL), b = join("own", "b", TACTUS_NO_TIME, NULL), named;
    OK(tactus_subscribe(a, S("Truck"), S("")));
    OK(tactus_subscribe(b, S("Truck"), S("")));
    OK(tactus_register(a, S("Truck"), S("t")));
    GETS(b, TACTUS_DISCOVER);
    for (int turn = 0; turn < 4; turn++) {
        int owner = turn % 2 ? b : a, other = turn % 2 ? a : b;
        double speed;
        OK(tactus_acquire(other, S("t"), S("speed")));
        GETS(owner, TACTUS_WANTED);
        OK(tactus_get_boolean(fed, S("speed"), &named));
        EXPECT(TACTUS_ABSENT, tactus_get_boolean(fed, S("driver"), &named));
        OK(tactus_divest(owner, S("t"), S("speed")));
        GETS(other, TACTUS_ACQUIRED);
        OK(tactus_set_double(other, S("speed"), turn));
        OK(tactus_update(other, S("t"), TACTUS_NO_TIME));
        FLUSH(other);
        GETS(owner, TACTUS_REFLECT);
        OK(tactus_get_double(fed, S("speed"), &speed));
        ASSERT(speed == turn);
    }
    OK(tactus_acquire(b, S("t"), S("driver, loaded")));
    OK(tactus_cancel_acquire(b, S("t"), S("loaded")));
    OK(tactus_deny(a, S("t"), S("driver")));
    OK(tactus_offer(a, S("t"), S("")));
    OK(tactus_cancel_offer(a, S("t"), S("driver")));
    OK(tactus_acquire_if_available(b, S("t"), S("")));
    GETS(a, TACTUS_WANTED, TACTUS_DIVESTED);
    GETS(b, TACTUS_UNAVAILABLE, TACTUS_OFFERED, TACTUS_UNAVAILABLE, TACTUS_ACQUIRED);
    OK(tactus_delete(b, S("t"), TACTUS_NO_TIME));
    EXPECT(TACTUS_ABSENT, tactus_select_object(b, S("t")));
    OK(tactus_fail(b, S("the engine is on fire")));
    GETS(a, TACTUS_REMOVE, TACTUS_LOST);
    ASSERT(info_is(TACTUS_SENDER, "b"));
}

static void regions(void) {
    int a = join("regions", "a", TACTUS_NO_TIME, NULL), b = join("regions", "b", TACTUS_NO_TIME, NULL);
    const int miles[] = {50, 70, 49};
    int64_t serial;
    EXPECT(TACTUS_FAILED, tactus_set_range(b, S("Mile"), -1, 50));
    EXPECT(TACTUS_FAILED, tactus_set_range(b, S("Mile"), 0, (int64_t)1 << 32));
    OK(tactus_set_range(b, S("Mile"), 0, 50));
    OK(tactus_region(b, S("west")));
    EXPECT(TACTUS_FAILED, tactus_region(b, S("used up")));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_subscribe_in(b, S(" "), S("Truck"), S("")));
    OK(tactus_subscribe_in(b, S("west"), S("Truck"), S("")));
    OK(tactus_subscribe_in(b, S("west"), S("Order"), S("")));
    for (int i = 0; i < 3; i++) {
        OK(tactus_set_range(a, S("Mile"), miles[i], miles[i] + 1));
        OK(tactus_region(a, S("here")));
        if (i == 0) OK(tactus_register_in(a, S("here"), S("Truck"), S("t")));
        OK(tactus_set_int64(a, S("serial"), miles[i]));
        OK(i ? tactus_send_in(a, S("here"), S("Order"), TACTUS_NO_TIME) : tactus_send_in_int64(a, S("here"), S("Order"), 1));
    }
    FLUSH(a);
    GETS(b, TACTUS_DISCOVER, TACTUS_IN_SCOPE, TACTUS_INTERACTION);
    OK(tactus_get_int64(b, S("serial"), &serial));
    ASSERT(serial == 49);
    OK(tactus_set_range(a, S("Mile"), 60, 61));
    OK(tactus_region(a, S("here")));
    OK(tactus_unassociate(a, S("here"), S("t"), S("")));
    OK(tactus_associate(a, S("here"), S("t"), S("speed")));
    GETS(b, TACTUS_OUT_OF_SCOPE, TACTUS_IN_SCOPE, TACTUS_OUT_OF_SCOPE);
    OK(tactus_unsubscribe_in(b, S("west"), S("Truck"), S("")));
    EXPECT(TACTUS_FAILED, tactus_delete_region(b, S("west")));
    OK(tactus_unsubscribe_in(b, S("west"), S("Order"), S("")));
    OK(tactus_delete_region(b, S("west")));
}

static void retraction(void) {
    int a = join("retract", "a", 1, NULL), b = join("retract", "b", TACTUS_NO_TIME, "retractions");
    OK(tactus_subscribe(b, S("Order"), S("")));
    OK(tactus_set_id(a, -7));
    EXPECT(TACTUS_FAILED, tactus_send(a, S("Order"), TACTUS_NO_TIME));
    OK(tactus_send(a, S("Order"), 5));
    OK(tactus_send(a, S("Order"), 6)); /* the id has been used up */
    OK(tactus_retract(a, -7));
    EXPECT(TACTUS_FAILED, tactus_retract(a, -7));
    GETS(b, TACTUS_INTERACTION, TACTUS_INTERACTION, TACTUS_RETRACTED);
    ASSERT(info_is(TACTUS_MESSAGE, "1") && info_is(TACTUS_SENDER, "a"));
}

static void saves(void) {
    int done, kind, length;
    double now, due;
    char text[32];
    join("save", "a", 1, "saves");
    EXPECT(TACTUS_FAILED, tactus_give_state(fed));
    OK(tactus_register(fed, S("Truck"), S("t")));
    OK(tactus_set_string(fed, S("driver"), S("Ann")));
    EXPECT(TACTUS_STATE_WANTED, tactus_save(fed, S("one"), TACTUS_NO_TIME));
    ASSERT(info_is(TACTUS_LABEL, "one"));
    OK(tactus_set_double(fed, S("due"), INFINITY));
    OK(tactus_give_state(fed));
    OK(tactus_save(fed, S("one"), TACTUS_NO_TIME));

    OK(tactus_delete(fed, S("t"), TACTUS_NO_TIME));
    OK(tactus_clear(fed));
    OK(tactus_save_int64(fed, S("two"), 3));
    EXPECT(TACTUS_STATE_WANTED, tactus_advance(fed, 5, 0, &now, &done));
    OK(tactus_refuse_state(fed, S("not now")));
    OK(tactus_advance(fed, 5, 0, &now, &done));
    OK(tactus_select_message(fed, 0, &kind));
    ASSERT(kind == TACTUS_SAVED && info_is(TACTUS_LABEL, "two") && info_is(TACTUS_FAILURE, "a could not save: not now"));

    EXPECT(TACTUS_FAILED, tactus_restore(fed, S("two")));
    EXPECT(TACTUS_RESTORED, tactus_restore(fed, S("one")));
    OK(tactus_get_double(fed, S("due"), &due));
    ASSERT(due == INFINITY && info_is(TACTUS_NOW, "0"));
    /* What was set before the save is no part of the state, and is set again: an Order has no driver. */
    EXPECT(TACTUS_ABSENT, tactus_get_string(fed, S("driver"), text, sizeof text, TACTUS_TERMINATED, &length));
    EXPECT(TACTUS_FAILED, tactus_send(fed, S("Order"), 1));
    OK(tactus_update(fed, S("t"), 1));
}

int main(int argc, char **argv) {
    ASSERT(argc == 2);
    rti = argv[1];
    ownership();
    regions();
    retraction();
    saves();
    return 0;
}
