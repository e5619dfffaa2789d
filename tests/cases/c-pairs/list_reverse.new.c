// A while loop becomes a for loop with other temporaries.
#include <stddef.h>

struct node {
    int value;
    struct node *next;
};

struct node *f(struct node *list)
{
    struct node *done = NULL;
    while (list) {
        struct node *n = list;
        list = list->next;
        n->next = done;
        done = n;
    }
    return done;
}
