/* The release that the tools, the manual and the Debian package name. */
#ifndef RELCERT_VERSION_H
#define RELCERT_VERSION_H

#define RELCERT_VERSION "1.0.0"

#endif
