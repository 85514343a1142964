/* A crane on the shared event queue. It runs beside clerk.f90. */
#include "check.h"

static void plan(const char *goods, double time, double priority) {
    OK(tactus_set_string(fed, S("goods"), S(goods)));
    OK(tactus_schedule(fed, S("Lift"), time, priority));
}

static void show_event(double now) {
    char name[16], from[16], args[64];
    int kind, length;
    double priority;

    OK(tactus_select_message(fed, 0, &kind));
    ASSERT(kind == TACTUS_SCHEDULED);
    OK(tactus_info_string(fed, TACTUS_EVENT, name, sizeof name, TACTUS_TERMINATED, &length));
    OK(tactus_info_string(fed, TACTUS_SENDER, from, sizeof from, TACTUS_TERMINATED, &length));
    OK(tactus_info_double(fed, TACTUS_PRIORITY, &priority));
    OK(tactus_get_json(fed, S(""), args, sizeof args, TACTUS_TERMINATED, &length));
    printf("%g: %s %s from %s, priority %g\n", now, name, args, from, priority);
}

int main(void) {
    char goods[16];
    double now, lift;
    int64_t number;
    int done = 0, count, kind, length, cancelled;

    OK(tactus_open(&fed));
    OK(tactus_select_properties(fed)); /* before the join, so that they can decide it */
    OK(tactus_get_double(fed, S("lift"), &lift));
    OK(tactus_get_string(fed, S("goods[1]"), goods, sizeof goods, TACTUS_TERMINATED, &length));
    EXPECT(TACTUS_ABSENT, tactus_get_double(fed, S("reach"), &now));
    OK(tactus_option(fed, S("subscribe"), S("Order")));
    OK(tactus_option(fed, S("turns"), S("true")));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_option(fed, S("turns"), S("yes")));
    OK(tactus_join(fed, 0));
    EXPECT(TACTUS_ABSENT, tactus_info_double(fed, TACTUS_STEP, &now));
    EXPECT(TACTUS_FAILED, tactus_advance(fed, TACTUS_NO_TIME, 0, &now, &done));
    OK(tactus_info_int64(fed, TACTUS_TURNS, &number));
    ASSERT(number == 1);

    OK(tactus_phase(fed));
    OK(tactus_select_message(fed, 0, &kind));
    EXPECT(TACTUS_ABSENT, tactus_info_double(fed, TACTUS_PRIORITY, &now));
    OK(tactus_get_int64(fed, S("serial"), &number));
    printf("order %d\n", (int)number);
    EXPECT(TACTUS_FAILED, tactus_phase(fed));

    plan("tea", lift, 0);
    plan(goods, lift, 2);
    plan("salt", 3, 0);
    OK(tactus_schedule_int64(fed, S("Rest"), 3, 0));
    EXPECT(TACTUS_FAILED, tactus_schedule(fed, S("Rest"), TACTUS_NO_TIME, 0));
    EXPECT(TACTUS_FAILED, tactus_stop_int64(fed, TACTUS_NO_TIME));
    OK(tactus_set_string(fed, S("goods"), S("salt")));
    EXPECT(TACTUS_BAD_ARGUMENT, tactus_cancel(fed, S("Lift"), NULL));
    OK(tactus_cancel(fed, S("Lift"), &cancelled));
    ASSERT(cancelled == 1);
    OK(tactus_cancel(fed, S("Dance"), &cancelled));
    ASSERT(cancelled == 0);

    while (!done) {
        OK(tactus_next(fed, TACTUS_NO_TIME, 0, &now, &done));
        OK(tactus_count(fed, &count));
        if (count > 0) show_event(now);
    }
    OK(tactus_measure(fed, S("end"), now));
    OK(tactus_close(fed));
    return 0;
}
