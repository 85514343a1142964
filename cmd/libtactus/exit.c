//go:build cgo && unix

/* Resigns the federates of a program that exits without doing so. Windows has no
 * such moment: it ends a library's threads before it tells the library. */
#include <pthread.h>
#include <time.h>
#include <unistd.h>

#include "_cgo_export.h"

enum { patience_seconds = 5 };

static pid_t loaded_in;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int resigned;

__attribute__((constructor)) static void on_load(void) { loaded_in = getpid(); }

static void *resign_all(void *unused) {
    tactus_internal_exit();
    pthread_mutex_lock(&mutex);
    resigned = 1;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&mutex);
    return unused;
}

/* A destructor runs after the program's own atexit handlers, which may still send.
 * So Go is entered on a new thread, and is not waited for without limit. */
__attribute__((destructor)) static void on_unload(void) {
    pthread_t thread;
    struct timespec deadline;

    /* A forked child has none of Go's threads, and the federates are its parent's. */
    if (getpid() != loaded_in || pthread_create(&thread, NULL, resign_all, NULL) != 0) return;
    pthread_detach(thread);
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += patience_seconds;
    pthread_mutex_lock(&mutex);
    while (!resigned && pthread_cond_timedwait(&changed, &mutex, &deadline) == 0) {
    }
    pthread_mutex_unlock(&mutex);
}
