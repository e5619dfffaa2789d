// A trailing pointer becomes a pointer to the link.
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
            *link = n->next;
            return n;
        }
    }
    return NULL;
}
