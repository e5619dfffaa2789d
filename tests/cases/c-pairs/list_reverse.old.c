#include <stddef.h>

struct node {
    int value;
    struct node *next;
};

struct node *f(struct node *list)
{
    struct node *previous = NULL, *current = list;
    while (current != NULL) {
        struct node *next = current->next;
        current->next = previous;
        previous = current;
        current = next;
    }
    return previous;
}
