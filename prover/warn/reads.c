/* A proc without a body is assumed to be determined by what it reads. If its contract ties it to anything else, the
 * two assumptions together prove what holds of no real proc. */
#include "prover/warn/internal.h"

/* Whether it is about an object that the caller supplies in a variable: any but a result. */
static bool is_given(const Declaration *proc, const Mention *mention)
{
    FOR_EACH(result, proc->results)
        if (result == mention->variable)
            return false;
    return mention->field && mention->variable && type_is_object(mention->variable->type);
}

/* Any two objects may be one, unless they are given in different variables. */
static bool is_listed(const Declaration *proc, const Mention *list, const Mention *mention)
{
    for (const Mention *entry = list; entry; entry = entry->next)
        if (mention_covers(entry, mention) &&
            (entry->variable == mention->variable || !is_given(proc, entry) || !is_given(proc, mention)))
            return true;
    return false;
}

static void warn_about(Subject *s, const Mention *mention)
{
    const Term *v = mention->variable;
    const char *holder = v && type_is_object(v->type) ? v->head.name->text : "...";
    g_autofree char *what =
        mention->field ? g_strdup_printf("{%s}`%s", holder,
                                         g_str_equal(mention->field, "length") ? "elems" : mention->field)
                       : g_strdup(term_is(v, OP_ALLOC) ? "alloc" : v->head.name->text);
    subject_warn(
        s,
        "the contract of %s mentions %s, which its `reads` leaves out; it has no body, so it is assumed "
        "not to depend on that",
        s->name, what);
}

static void examine(Subject *s, const Mention *reads, const Mention *mention, bool is_final)
{
    const Declaration *proc = s->machine.proc[LEFT];
    const Term *v = mention->variable;
    bool allocates = false;
    for (const Mention *entry = s->writes[LEFT]; entry; entry = entry->next)
        allocates |= !entry->field && term_is(entry->variable, OP_ALLOC);
    is_final |= g_strcmp0(mention->field, "length") == 0;
    const bool may_be_new =
        allocates && (mention->field ? is_final && !is_given(proc, mention) : term_is(v, OP_ALLOC));
    const bool is_state = mention->field || term_is(v, OP_ALLOC) || v->head.name->global == v;
    if (is_state && !may_be_new && !is_listed(proc, reads, mention) &&
        !(is_final && is_listed(proc, s->writes[LEFT], mention)))
        warn_about(s, mention);
}

void warn_outside_reads(Subject *s)
{
    const Mention *reads = mentions_of(s, LEFT, TERMS(s->clauses->reads[LEFT]));
    if (s->is_cut)
        return;
    s->writes[LEFT] = mentions_of(s, LEFT, TERMS(s->clauses->writes[LEFT]));
    for (const Mention *mention = s->requires; mention && !s->is_cut; mention = mention->next)
        examine(s, reads, mention, false);
    for (const Mention *mention = s->ensures; mention && !s->is_cut; mention = mention->next)
        examine(s, reads, mention, !mention->old);
}
