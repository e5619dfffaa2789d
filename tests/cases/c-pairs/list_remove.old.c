#include <stddef.h>

struct node {
    int key;
    struct node *next;
};

struct node *f(struct node **head, int key)
{
    struct node *previous = NULL, *n = *head;
    while (n && n->key != key) {
        previous = n;
        n = n->next;
    }
    if (!n)
        return NULL;
    if (previous)
        previous->next = n->next;
    else
        *head = n->next;
    return n;
}
