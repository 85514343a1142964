/* A federate that can be resumed, and whose result depends on its whole past. It reads the
 * truck of the one that it is given, and fails when it would pass a time. */
#include "check.h"

static struct {
    double due;
    int64_t sum;
} model = {1, 0};

static void restore(void) {
    int length;
    OK(tactus_get_bytes(fed, S("model"), (char *)&model, sizeof model, &length));
}

static void step(const char *name, const char *other, double now) {
    int64_t speed = 0;
    if (tactus_select_object(fed, S(other)) == TACTUS_OK) tactus_get_int64(fed, S("speed"), &speed); /* if it has one yet */
    model.sum = (31 * model.sum + speed + 1) % 1009;
    model.due += 1 + model.sum % 3;
    if (model.sum % 5 > 1) return; /* so that the other's last value is often from before a save */
    OK(tactus_set_int64(fed, S("speed"), model.sum));
    OK(tactus_update(fed, S(name), now + 1));
}

int main(int argc, char **argv) {
    char name[32];
    int done = 0, code, length;
    double now = 0;
    ASSERT(argc == 3);
    OK(tactus_open(&fed));
    OK(tactus_option(fed, S("publish"), S("Truck")));
    OK(tactus_option(fed, S("subscribe"), S("Truck")));
    OK(tactus_option(fed, S("saves"), S("true")));
    code = tactus_join(fed, 1);
    OK(tactus_info_string(fed, TACTUS_NAME, name, sizeof name, TACTUS_TERMINATED, &length));
    if (code == TACTUS_RESTORED) {
        restore();
        printf("resumed\n");
    } else {
        OK(code);
        model.sum = name[0];
        OK(tactus_register(fed, S("Truck"), S(name)));
    }
    while (!done) {
        code = tactus_advance(fed, model.due, 0, &now, &done);
        if (code == TACTUS_STATE_WANTED) {
            OK(tactus_set_bytes(fed, S("model"), (char *)&model, sizeof model));
            OK(tactus_give_state(fed));
        } else if (code == TACTUS_RESTORED) {
            restore();
        } else if (code != TACTUS_OK || now > atof(argv[2])) {
            tactus_fail(fed, S("it has stumbled"));
            return 1;
        } else if (!done) {
            step(name, argv[1], now);
        }
    }
    printf("sum %d\n", (int)model.sum);
    OK(tactus_sync(fed, S("end"))); /* or its truck might go while the other still reads it */
    return tactus_close(fed);
}
