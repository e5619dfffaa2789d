/* A certificate as one HTML page, which loads nothing else. */
#ifndef RELCERT_PAGE_H
#define RELCERT_PAGE_H

#include "prover/view/view.h"

GString *page_render(const View *view);

#endif
