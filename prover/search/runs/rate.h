/* Estimates from runs how hard a plan will be to prove: the fewer of its variables are tied to others by simple
 * equations while the sides are in step, the harder. */
#ifndef RELCERT_RATE_H
#define RELCERT_RATE_H

#include "prover/search/runs/study.h"

/* What a variable adds that nothing ties. */
enum { COST_LOOSE = 100 };

/* A SheetMaker. */
Sheet *rate_sheet(void *data, const Scene *scene, void **note);
int rate_station(const Station *station, size_t runs);

#endif
