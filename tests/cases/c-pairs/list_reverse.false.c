// Wrong: the last node is left out.
#include <stddef.h>

struct node {
    int value;
    struct node *next;
};

struct node *f(struct node *list)
{
    struct node *done = NULL;
    while (list && list->next) {
        struct node *n = list;
        list = list->next;
        n->next = done;
        done = n;
    }
    return done;
}
