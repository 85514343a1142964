/* A truck that drives to wherever it is ordered. It runs beside depot.f90. */
#include <inttypes.h>

#include "check.h"

static void take_order(double now) {
    char goods[32], from[32], seal[8], to[64];
    int length, seal_length;
    int64_t serial;
    double x, stamp;

    OK(tactus_info_string(fed, TACTUS_SENDER, from, sizeof from, TACTUS_TERMINATED, &length));
    OK(tactus_info_double(fed, TACTUS_TIME, &stamp));
    OK(tactus_get_int64(fed, S("serial"), &serial));
    OK(tactus_get_string(fed, S("goods"), goods, sizeof goods, TACTUS_TERMINATED, &length));
    OK(tactus_get_bytes(fed, S("seal"), seal, sizeof seal, &seal_length));
    OK(tactus_get_double(fed, S("to.x"), &x));
    OK(tactus_get_json(fed, S("to"), to, sizeof to, TACTUS_TERMINATED, &length));
    EXPECT(TACTUS_ABSENT, tactus_get_boolean(fed, S("urgent"), &length));
    printf("%g: order %" PRId64 " from %s, '%s' to %s, x %g, seal", stamp, serial, from, goods, to, x);
    for (int i = 0; i < seal_length; i++) printf(" %02x", (unsigned char)seal[i]);
    printf("\n");

    OK(tactus_set_boolean(fed, S("loaded"), 1));
    OK(tactus_set_double(fed, S("route[0].x"), 0));
    OK(tactus_set_double(fed, S("route[0].y"), 0));
    OK(tactus_set_json(fed, S("route[1]"), to, length));
    OK(tactus_update(fed, S("truck1"), now + 2));
    OK(tactus_delete(fed, S("truck1"), now + 8));
}

int main(void) {
    double now, until;
    int64_t seed;
    int done = 0, count, kind;

    OK(tactus_open(&fed));
    OK(tactus_option(fed, S("publish"), S("Truck")));
    OK(tactus_option(fed, S("subscribe"), S("Order")));
    OK(tactus_join(fed, 1));
    OK(tactus_info_double(fed, TACTUS_UNTIL, &until));
    OK(tactus_info_int64(fed, TACTUS_SEED, &seed));
    printf("until %g, seed %" PRId64 "\n", until, seed);

    OK(tactus_register(fed, S("Truck"), S("truck1")));
    OK(tactus_set_string(fed, S("driver"), S("Zoë")));
    OK(tactus_set_double(fed, S("speed"), 12.5));
    OK(tactus_update(fed, S("truck1"), 1));
    OK(tactus_sync(fed, S("ready")));

    while (!done) {
        OK(tactus_next(fed, TACTUS_NO_TIME, 0, &now, &done));
        OK(tactus_count(fed, &count));
        for (int i = 0; i < count; i++) {
            OK(tactus_select_message(fed, i, &kind));
            if (kind == TACTUS_INTERACTION) take_order(now);
        }
    }
    printf("done at %g\n", now);
    OK(tactus_close(fed));
    return 0;
}
