// Wrong: the nodes before it are dropped too.
#include <stddef.h>

struct node {
    int key;
    struct node *next;
};

struct node *f(struct node **head, int key)
{
    for (struct node **link = head; *link; link = &(*link)->next) {
        struct node *n = *link;
        if (n->key == key) {
            *head = n->next;
            return n;
        }
    }
    return NULL;
}
