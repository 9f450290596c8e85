#include "commands.h"
MANUFACTURER 1234, DEVICE_TYPE 7, DEVICE_REVISION 1, DD_REVISION 1
VARIABLE mode { LABEL "Mode"; TYPE ENUMERATED { { 0, "Off" }, { 1, "On" }, { 2, "Test" } } }
VARIABLE level { LABEL "Level"; HELP "In the tank"; TYPE UNSIGNED_INTEGER(1) { MAX_VALUE 100; } }
BYTE_VARIABLE(spare)
BOTH(1, mode)
BOTH(2, level)
GET(3, spare)
MENU root_menu { ITEMS { mode, level, spare } }
