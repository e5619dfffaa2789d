/* Worker processes, and the news that they send.
 *
 * A nursery is a fork of the caller that forks a worker whenever it is asked to. Every worker thus starts from a state
 * that no other worker's fate has touched. A nursery and its workers die with the thread that started it. */
#ifndef RELCERT_PROCESS_H
#define RELCERT_PROCESS_H

#include <sys/types.h>

#include "prover/schedule/prove.h"

typedef struct {
    pid_t pid; /* of the nursery, and of the group that has its workers; 0 if there is none */
    int socket;
} Nursery;

typedef struct {
    void (*prepare)(void *data); /* in the nursery, before each worker */
    void (*work)(void *data);    /* in that worker */
    void *data;
} Brood;

/* False if no process could be made. */
bool nursery_start(Nursery *nursery, const Brood *brood);
/* The socket on which the next worker's news will come, or -1. */
int nursery_spawn(const Nursery *nursery);
void nursery_pause(const Nursery *nursery, bool paused);
void nursery_stop(Nursery *nursery);

typedef enum {
    NEWS_ACTIVITY,  /* text */
    NEWS_LEMMA,     /* text: its script */
    NEWS_CONFIRMED, /* the same, of one that cvc5 has confirmed */
    NEWS_WARNING,   /* text */
    NEWS_REFUTING,  /* this attempt will not give a proof */
    /* The last word of an attempt. */
    NEWS_PROVED,   /* text: the suggestion; body: the packed proof */
    NEWS_REFUTED,  /* body: the report */
    NEWS_FAILED,   /* text: the obligation; body: the report; place, progress, is_last */
    NEWS_EXHAUSTED /* there was no attempt left to make */
} NewsKind;

typedef struct {
    NewsKind kind;
    guint goal;
    bool is_last;
    size_t progress;
    Place place;
    const char *text; /* or NULL */
    GBytes *body;     /* or NULL; that of a report ends in a NUL */
} News;

/* In a worker. */
void news_send(News news);
/* Waits for all of it. False, with nothing to clear, at the end of the worker. */
bool news_receive(int socket, News *news);
/* For news that was received. */
void news_clear(News *news);

#endif
