/* Ends the program when a call on the federate `fed` returns another code than expected. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tactus.h"

static int fed;

#define S(text) text, -1 /* a string that ends in NUL */
#define OK(call) EXPECT(TACTUS_OK, call)
#define EXPECT(code, call) expect(code, call, __LINE__)
#define ASSERT(condition) expect(1, condition, __LINE__)

static void expect(int want, int got, int line) {
    char message[512] = "";
    int length;
    if (got == want) return;
    tactus_error_message(fed, message, sizeof message, TACTUS_TERMINATED, &length);
    fprintf(stderr, "line %d: got %d, want %d; the last failure: %s\n", line, got, want, message);
    exit(1);
}
