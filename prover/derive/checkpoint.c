/* Keeps the lemmas of a long block small. What is proved along the way spares a later lemma the whole history. */
#include "prover/derive/execute.h"

enum { MAX_SHARED_DEPTH = 12 };

/* Gives variables of the same name one value where they are equal, so that no later lemma has to show it again. */
void path_merge_values(Path *path, Terms before)
{
    Kernel *k = path->k;
    const Activation *activation = path->activation;
    for (size_t i = 0; i < before.count; i++) {
        const Term *variable = activation->variables.items[i];
        if (path->values.items[i] == before.items[i] || !state_is(variable, STATE_VARIABLE) ||
            !type_is_plain(variable->type))
            continue;
        const Term *twin = state_on(k, variable, !variable->head.side), *value = path->values.items[i];
        if (!terms_contain(k, activation->variables, twin))
            continue;
        if (path_value(path, twin) != value && activation->attempt->mode != SURVEY &&
            variable->head.side == RIGHT && path_holds_nearby(path, TERM(k, OP_EQ, twin, variable)))
            path_rebind(path, twin, value);
        if (value->depth > MAX_SHARED_DEPTH && variable->head.side == RIGHT)
            path_name(path, variable_new(activation->attempt->prover, variable), value);
    }
}

/* Names the values, and keeps as facts those clauses of the contract that hold here. */
void path_checkpoint(Path *path, Place place)
{
    const Activation *activation = path->activation;
    if (activation->attempt->mode == SURVEY || (path->side != BOTH && activation->routine[!path->side]))
        return;
    for (size_t i = 0; i < activation->variables.count; i++)
        if (path->values.items[i]->depth > 1)
            path_name(path, variable_new(activation->attempt->prover, activation->variables.items[i]),
                      path->values.items[i]);
    Terms holding = {0};
    FOR_EACH(landmark, activation->landmarks) {
        const Term *formula = path_at_ghost(path, landmark), *value = path_value(path, formula);
        if (!terms_contain(path->k, path->facts, value) && path_holds(path, formula))
            terms_push(path->k, &holding, formula);
    }
    if (holding.count)
        path_establish(path, &(Demand){.path = path}, term_and_all(path->k, holding),
                       (Obligation){"a clause of the contract holds on the way", place, FOR_CORRECTNESS});
}
