/* The page's style sheet and script. Neither holds anything from a certificate. */
#ifndef RELCERT_ASSETS_H
#define RELCERT_ASSETS_H

extern const char PAGE_STYLE[];
/* It opens and closes steps. The page can be read without it. */
extern const char PAGE_SCRIPT[];

#endif
