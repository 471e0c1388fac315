/* Usage: linked PART. The host is part of this program. */
#include "host.h"

int
main(int count, char **arguments)
{
    REQUIRE(count == 2);
    return host_main(arguments[1]);
}
