/* The Tactus C library. docs/c-library.md is the guide and reference.
 *
 * Every call returns TACTUS_OK or an error code, and after an error nothing has
 * changed. No pointer is kept after a call. Indexes start at 0.
 *
 * A string going in is UTF-8, as a pointer and a length; a negative length means
 * that it ends in NUL. Trailing blanks are dropped from all but values.
 * A string coming out goes into a buffer of `size` bytes, in the given `form`.
 * `*length` gets its length without a terminator, also with TACTUS_TOO_SMALL.
 */
#ifndef TACTUS_H
#define TACTUS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Codes. Later releases may add codes, kinds and items. */
#define TACTUS_OK 0
#define TACTUS_FAILED 1       /* refused; tactus_error_name gives the exception */
#define TACTUS_ABSENT 2       /* there is no such value this time */
#define TACTUS_WRONG_TYPE 3   /* the value cannot be had as that type */
#define TACTUS_TOO_SMALL 4    /* the buffer is; nothing was written to it */
#define TACTUS_BAD_ARGUMENT 5 /* a null pointer, a bad index, a malformed path */
#define TACTUS_BAD_HANDLE 6   /* never opened, or closed */
#define TACTUS_BUSY 7         /* another thread is in a call on this federate */
/* Only with the option "saves", from a call that waits. */
#define TACTUS_STATE_WANTED 8 /* give the state, and repeat the call */
#define TACTUS_RESTORED 9     /* the federation has gone back to a save, whose state is selected */

/* Forms of a string coming out. */
#define TACTUS_TERMINATED 0
#define TACTUS_PADDED 1 /* with blanks, for Fortran */

/* Kinds of message. */
#define TACTUS_DISCOVER 1
#define TACTUS_REFLECT 2
#define TACTUS_INTERACTION 3
#define TACTUS_REMOVE 4
#define TACTUS_PROVIDE 5
#define TACTUS_LOST 6
#define TACTUS_SCHEDULED 7
#define TACTUS_ACQUIRED 8
#define TACTUS_UNAVAILABLE 9
#define TACTUS_WANTED 10
#define TACTUS_OFFERED 11
#define TACTUS_DIVESTED 12
#define TACTUS_IN_SCOPE 13
#define TACTUS_OUT_OF_SCOPE 14
#define TACTUS_RETRACTED 15
#define TACTUS_SAVED 16

/* Items for tactus_info_*: of the federate, */
#define TACTUS_NAME 1
#define TACTUS_NOW 2
#define TACTUS_UNTIL 3
#define TACTUS_SEED 4
#define TACTUS_STEP 9
#define TACTUS_PHASES 10
#define TACTUS_TURNS 11
/* and of what is selected. */
#define TACTUS_CLASS 5
#define TACTUS_OBJECT 6
#define TACTUS_SENDER 7
#define TACTUS_TIME 8
#define TACTUS_EVENT 12
#define TACTUS_PRIORITY 13
#define TACTUS_MESSAGE 14
#define TACTUS_LABEL 15
#define TACTUS_FAILURE 16

/* In place of a time: no lookahead, no timestamp, no limit to tactus_next, or one step for tactus_advance. */
#define TACTUS_NO_TIME (-2147483647)

/* A federate's life: open, options, join, ..., resign or fail, close. */
int tactus_open(int *federate);
int tactus_option(int federate, const char *key, int key_length, const char *value, int value_length);
int tactus_join(int federate, double lookahead);
int tactus_resign(int federate);
int tactus_fail(int federate, const char *reason, int reason_length);
int tactus_close(int federate);

/* The last failure. A handle that is not open gives the last one that had no federate. */
int tactus_error_name(int federate, char *buffer, int size, int form, int *length);
int tactus_error_message(int federate, char *buffer, int size, int form, int *length);

/* Declarations. `attributes` are separated by commas; none means all. */
int tactus_publish(int federate, const char *class_name, int class_length, const char *attributes, int attributes_length);
int tactus_subscribe(int federate, const char *class_name, int class_length, const char *attributes, int attributes_length);
int tactus_request(int federate, const char *class_name, int class_length, const char *attributes, int attributes_length);

/* Values for the next update, send, schedule, cancel or give_state, by a path such as "route[2].x". */
int tactus_set_double(int federate, const char *path, int path_length, double value);
int tactus_set_int64(int federate, const char *path, int path_length, int64_t value);
int tactus_set_boolean(int federate, const char *path, int path_length, int value);
int tactus_set_string(int federate, const char *path, int path_length, const char *value, int value_length);
int tactus_set_bytes(int federate, const char *path, int path_length, const char *value, int value_length);
int tactus_set_json(int federate, const char *path, int path_length, const char *value, int value_length);
int tactus_clear(int federate);

/* Sending. An update or send that succeeds uses up the values that were set. */
int tactus_register(int federate, const char *class_name, int class_length, const char *object, int object_length);
int tactus_update(int federate, const char *object, int object_length, double time);
int tactus_send(int federate, const char *class_name, int class_length, double time);
int tactus_delete(int federate, const char *object, int object_length, double time);

/* Ownership. `attributes` are as above; none means all that the call can apply to. */
int tactus_acquire(int federate, const char *object, int object_length, const char *attributes, int attributes_length);
int tactus_acquire_if_available(int federate, const char *object, int object_length,
                                const char *attributes, int attributes_length);
int tactus_cancel_acquire(int federate, const char *object, int object_length, const char *attributes, int attributes_length);
int tactus_divest(int federate, const char *object, int object_length, const char *attributes, int attributes_length);
int tactus_offer(int federate, const char *object, int object_length, const char *attributes, int attributes_length);
int tactus_cancel_offer(int federate, const char *object, int object_length, const char *attributes, int attributes_length);
int tactus_deny(int federate, const char *object, int object_length, const char *attributes, int attributes_length);

/* Regions. tactus_region makes or moves one, and uses up the ranges that were set. `upper` is not in the range. */
int tactus_set_range(int federate, const char *dimension, int dimension_length, int64_t lower, int64_t upper);
int tactus_region(int federate, const char *region, int region_length);
int tactus_delete_region(int federate, const char *region, int region_length);
int tactus_subscribe_in(int federate, const char *region, int region_length, const char *class_name, int class_length,
                        const char *attributes, int attributes_length);
int tactus_unsubscribe_in(int federate, const char *region, int region_length, const char *class_name, int class_length,
                          const char *attributes, int attributes_length);
int tactus_register_in(int federate, const char *region, int region_length, const char *class_name, int class_length,
                       const char *object, int object_length);
int tactus_associate(int federate, const char *region, int region_length, const char *object, int object_length,
                     const char *attributes, int attributes_length);
int tactus_unassociate(int federate, const char *region, int region_length, const char *object, int object_length,
                       const char *attributes, int attributes_length);
int tactus_send_in(int federate, const char *region, int region_length, const char *class_name, int class_length, double time);

/* Retraction. The next update, send or delete uses up the id, and must have a time. */
int tactus_set_id(int federate, int64_t id);
int tactus_retract(int federate, int64_t id);

/* Saves. After TACTUS_STATE_WANTED, set values and give them as the state, or refuse; then repeat the call. */
int tactus_save(int federate, const char *label, int label_length, double time);
int tactus_restore(int federate, const char *label, int label_length);
int tactus_give_state(int federate);
int tactus_refuse_state(int federate, const char *reason, int reason_length);

/* The shared event queue. The values that were set are the arguments, and are used up. */
int tactus_schedule(int federate, const char *name, int name_length, double time, double priority);
int tactus_cancel(int federate, const char *name, int name_length, int *cancelled);

/* The end of the run, and its results. */
int tactus_stop(int federate, double time);
int tactus_measure(int federate, const char *name, int name_length, double value);

/* Waiting. Next, advance, poll and phase replace the mailbox with what has come. */
int tactus_next(int federate, double time, int available, double *granted, int *done);
int tactus_advance(int federate, double time, int available, double *granted, int *done);
int tactus_poll(int federate, double seconds);
int tactus_phase(int federate);
int tactus_sync(int federate, const char *label, int label_length);

/* Reading: select a message, another federate's object or the properties, and then ask. */
int tactus_count(int federate, int *messages);
int tactus_select_message(int federate, int index, int *kind);
int tactus_select_object(int federate, const char *object, int object_length);
int tactus_select_properties(int federate);
int tactus_info_double(int federate, int item, double *value);
int tactus_info_int64(int federate, int item, int64_t *value);
int tactus_info_string(int federate, int item, char *buffer, int size, int form, int *length);
int tactus_get_double(int federate, const char *path, int path_length, double *value);
int tactus_get_int64(int federate, const char *path, int path_length, int64_t *value);
int tactus_get_boolean(int federate, const char *path, int path_length, int *value);
int tactus_get_string(int federate, const char *path, int path_length, char *buffer, int size, int form, int *length);
int tactus_get_bytes(int federate, const char *path, int path_length, char *buffer, int size, int *length);
int tactus_get_json(int federate, const char *path, int path_length, char *buffer, int size, int form, int *length);
int tactus_get_count(int federate, const char *path, int path_length, int *elements);

/* The same calls with integer times, which a double cannot hold above 2^53. */
int tactus_join_int64(int federate, int64_t lookahead);
int tactus_update_int64(int federate, const char *object, int object_length, int64_t time);
int tactus_send_int64(int federate, const char *class_name, int class_length, int64_t time);
int tactus_delete_int64(int federate, const char *object, int object_length, int64_t time);
int tactus_schedule_int64(int federate, const char *name, int name_length, int64_t time, double priority);
int tactus_stop_int64(int federate, int64_t time);
int tactus_send_in_int64(int federate, const char *region, int region_length, const char *class_name, int class_length,
                         int64_t time);
int tactus_save_int64(int federate, const char *label, int label_length, int64_t time);
int tactus_next_int64(int federate, int64_t time, int available, int64_t *granted, int *done);
int tactus_advance_int64(int federate, int64_t time, int available, int64_t *granted, int *done);

#ifdef __cplusplus
}
#endif

#endif
