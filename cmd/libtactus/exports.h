/* What the Go files include. Not for users of the library. */
#include "tactus.h"

/* Go has no const, but an export can use a type that has. */
typedef const char const_char;
