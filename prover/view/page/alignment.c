#include "prover/view/page/internal.h"

enum {
    CODE_BYTES = 1000,
    INVARIANT_BYTES = 8000,
    MAX_INDENT = 16,
    /* Steps are shared, so the code that they describe can be exponentially long. */
    MAX_VISITS = 200000,
    MAX_PAGE_BYTES = 24 << 20
};

/* The code that a step is about, under the heading of the routines that it belongs to. */
typedef struct {
    size_t step;
    const Term *routine[2];
} Listing;

typedef struct {
    GString *page;
    const View *view;
    bool *drawn;
    GArray *listings; /* those still to be drawn are at the end */
    size_t visits;
} Aligner;

static const Step *step_at(const Aligner *a, size_t step)
{
    return &a->view->replay.steps[step];
}

static bool is_exhausted(const Aligner *a)
{
    return a->visits > MAX_VISITS || a->page->len > MAX_PAGE_BYTES;
}

static bool is_binding(Rule rule)
{
    return rule == RULE_LINK || rule == RULE_R_LINK || rule == RULE_R_TRANS;
}

/* Passes over the steps that only change what is said of their first premise's code. */
static size_t shaping_step(Aligner *a, size_t step)
{
    for (;; step = view_premise(a->view, step, 0)) {
        a->visits++;
        const Step *at = step_at(a, step);
        switch (at->rule) {
        case RULE_SEQ:
        case RULE_IF:
        case RULE_WHILE:
        case RULE_CALL:
        case RULE_R_EMB:
        case RULE_R_SEQ:
        case RULE_R_IF:
        case RULE_R_IF4:
        case RULE_R_WH:
        case RULE_R_CALL:
        case RULE_R_DISJ: return step;
        default:
            if (at->premise_count == 0 || is_binding(at->rule))
                return step;
        }
    }
}

static void add_listing(Aligner *a, size_t step, const Term *const routine[2])
{
    g_array_append_vals(a->listings, &(Listing){step, {routine[LEFT], routine[RIGHT]}}, 1);
}

/* Notes a judgment about whole routines, to be drawn after the current table if it is proved from code. */
static void add_callee(Aligner *a, size_t step)
{
    const size_t shaping = shaping_step(a, step);
    if (!a->drawn[shaping] && is_binding(step_at(a, shaping)->rule))
        add_listing(a, shaping, view_says(a->view, shaping)->run);
    a->drawn[shaping] = true;
}

/* The first premise of Link is the body of its conclusion's routine; the others are bodies that it calls. */
static void add_linked(Aligner *a, size_t step)
{
    const Step *link = step_at(a, step);
    a->drawn[step] = true;
    for (size_t i = 1; i < link->premise_count && !is_exhausted(a); i++, a->visits++)
        add_listing(a, view_premise(a->view, step, i), link->arguments.items[i]->child);
}

/* ---- Markup. The code of one side is lines in a cell; that of both is rows of two cells. */

static void open_indented(Aligner *a, const char *class, unsigned depth)
{
    g_string_append_printf(a->page, "<div class=\"%s\" style=\"--depth:%u\">", class, MIN(depth, MAX_INDENT));
}

/* `keyword` and `after` are markup; `term` may be NULL. */
static void line(Aligner *a, unsigned depth, const char *keyword, const Term *term, const char *after)
{
    open_indented(a, "line", depth);
    if (*keyword)
        g_string_append_printf(a->page, "<b>%s</b>", keyword);
    if (term)
        html_term(a->page, a->view, term, CODE_BYTES);
    g_string_append_printf(a->page, "%s</div>", after);
}

static void annotation(Aligner *a, const char *label, const Term *formula)
{
    g_string_append_printf(a->page, "<b>%s</b>", label);
    html_conjuncts(a->page, a->view, formula, INVARIANT_BYTES);
}

static void invariant(Aligner *a, size_t step, unsigned depth)
{
    const Step *loop = step_at(a, step);
    const Judgment *says = view_says(a->view, step);
    open_indented(a, "invariant", depth);
    html_step_link(a->page, loop->rule == RULE_WHILE ? "While, step " : "rWh, step ", step);
    g_string_append(a->page, "<b>invariant</b>");
    html_invariant(a->page, a->view, says->pre, INVARIANT_BYTES);
    if (loop->rule == RULE_WHILE && says->total)
        annotation(a, "decreases", loop->arguments.items[3]);
    if (loop->rule == RULE_R_WH && loop->arguments.count > 6)
        annotation(a, "right alone decreases", loop->arguments.items[6]);
    FOR_SIDES(side)
        if (loop->rule == RULE_R_WH && !term_is(says->biprogram->child[2 + side], OP_FALSE))
            annotation(a, side == LEFT ? "left alone if" : "right alone if",
                       says->biprogram->child[2 + side]);
    g_string_append(a->page, "</div>");
}

/* A line of the side that a judgment is about, or a row that both sides take together. `terms` may be NULL. */
static void code(Aligner *a, Side about, unsigned depth, const char *keyword, const Term *const *terms,
                 const char *after)
{
    if (about != BOTH) {
        line(a, depth, keyword, terms ? terms[0] : NULL, after);
        return;
    }
    g_string_append(a->page, "<div class=\"row together\">");
    FOR_SIDES(side) {
        g_string_append(a->page, "<div>");
        line(a, depth, keyword, terms ? terms[side] : NULL, after);
        g_string_append(a->page, "</div>");
    }
    g_string_append(a->page, "</div>\n");
}

static void remark(Aligner *a, unsigned depth, const char *text)
{
    open_indented(a, "remark", depth);
    g_string_append_printf(a->page, "%s</div>\n", text);
}

/* ---- The walk. */

static bool is_idle(const Judgment *says)
{
    return term_is(says->run[LEFT], OP_SKIP) && term_is(says->run[RIGHT], OP_SKIP);
}

static void draw(Aligner *a, size_t step, unsigned depth);

static void draw_premise(Aligner *a, size_t step, size_t place, unsigned depth)
{
    draw(a, view_premise(a->view, step, place), depth);
}

static void draw_split(Aligner *a, size_t step, unsigned depth)
{
    g_string_append(a->page, "<div class=row>");
    FOR_SIDES(side) {
        g_string_append(a->page, "<div>");
        draw_premise(a, step, side, depth);
        g_string_append(a->page, "</div>");
    }
    g_string_append(a->page, "</div>\n");
}

/* It leaves out the cases that cannot arise. */
static void draw_four_cases(Aligner *a, size_t step, unsigned depth)
{
    static const char *const cases[] = {"when both tests hold", "when only the left test holds",
                                        "when only the right test holds", "when neither test holds"};
    code(a, BOTH, depth, "if ", step_at(a, step)->arguments.items + 1, " {");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        if (step_at(a, shaping_step(a, view_premise(a->view, step, i)))->rule == RULE_R_ABSURD)
            continue;
        remark(a, depth + 1, cases[i]);
        draw_premise(a, step, i, depth + 1);
    }
    code(a, BOTH, depth, "", NULL, "}");
}

static void draw(Aligner *a, size_t step, unsigned depth)
{
    if (is_exhausted(a) || is_idle(view_says(a->view, step)))
        return;
    step = shaping_step(a, step);
    const Step *shaping = step_at(a, step);
    const Judgment *says = view_says(a->view, step);
    const Side side = says->side;
    const Term *const *commands = side == BOTH ? says->run : &says->run[side];
    const Term *const *tests = side == BOTH ? says->biprogram->child : commands[0]->child;
    switch (shaping->rule) {
    case RULE_R_EMB: draw_split(a, step, depth); break;
    case RULE_R_IF4: draw_four_cases(a, step, depth); break;
    case RULE_SEQ:
    case RULE_R_SEQ:
        draw_premise(a, step, 0, depth);
        draw_premise(a, step, 1, depth);
        break;
    case RULE_IF:
    case RULE_R_IF:
        code(a, side, depth, "if ", tests, " {");
        draw_premise(a, step, 0, depth + 1);
        if (!is_idle(theorem_says(shaping->premises[1])))
            code(a, side, depth, "} else {", NULL, "");
        draw_premise(a, step, 1, depth + 1);
        code(a, side, depth, "", NULL, "}");
        break;
    case RULE_WHILE:
    case RULE_R_WH:
        code(a, side, depth, "while ", tests, " {");
        invariant(a, step, depth + 1);
        draw_premise(a, step, 0, depth + 1);
        code(a, side, depth, "", NULL, "}");
        break;
    case RULE_R_DISJ:
        remark(a, depth, "in one case");
        draw_premise(a, step, 0, depth + 1);
        remark(a, depth, "in the other case, the same code");
        draw_premise(a, step, 1, depth + 1);
        break;
    case RULE_ABSURD:
    case RULE_R_ABSURD: code(a, side, depth, "", commands, "; <i class=quiet>never reached</i>"); break;
    case RULE_LINK:
    case RULE_R_LINK:
        add_linked(a, step);
        draw_premise(a, step, 0, depth);
        break;
    case RULE_R_TRANS:
        remark(a, depth, "by transitivity, through a program in the middle");
        FOR_SIDES(half)
            add_callee(a, view_premise(a->view, step, half));
        break;
    default:
        code(a, side, depth, "", commands, ";");
        if ((shaping->rule == RULE_CALL || shaping->rule == RULE_R_CALL) && shaping->premise_count > 0)
            add_callee(a, view_premise(a->view, step, 0));
    }
}

static void draw_listing(Aligner *a, Listing listing)
{
    const Side about = view_says(a->view, listing.step)->side;
    g_string_append_printf(a->page, "<div class=\"code%s\"><div class=\"row heading\">",
                           about == BOTH ? "" : " unary");
    FOR_SIDES_OF(side, about) {
        g_string_append(a->page, "<div>");
        html_term(a->page, a->view, listing.routine[side], CODE_BYTES);
        g_string_append_printf(a->page, "<span>%s</span></div>", side == LEFT ? "left" : "right");
    }
    g_string_append(a->page, "</div>\n");
    draw(a, listing.step, 0);
    if (is_exhausted(a))
        remark(a, 0, "The rest is too long to show.");
    g_string_append(a->page, "</div>\n");
}

void alignment_render(GString *page, const View *view, const Claim *claim, bool *drawn)
{
    g_autoptr(GArray) listings = g_array_new(FALSE, FALSE, sizeof(Listing));
    Aligner a = {.page = page, .view = view, .listings = listings};
    a.drawn = drawn;
    add_listing(&a, view_index(view, claim->proof), theorem_says(claim->proof)->run);
    for (size_t i = 0; i < listings->len && (i == 0 || !is_exhausted(&a)); i++) {
        if (i == 1)
            g_string_append(page, "<h4>What this proof uses</h4>\n");
        draw_listing(&a, g_array_index(listings, Listing, i));
    }
}
