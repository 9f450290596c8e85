// Short forms for commands on instance 1 of class 0x64.
#pragma once
#define PATH(service, attribute) "SERVICE_CODE=\"" #service "\" CLASS=\"64\" INSTANCE=\"1\" ATTRIBUTE=\"" #attribute "\""
#define SERVICE(service) "SERVICE_CODE=\"" #service "\" CLASS=\"64\" INSTANCE=\"1\""
#define GET(attribute, ...) \
  COMMAND get_##attribute { OPERATION READ; HEADER PATH(0E, attribute); TRANSACTION { REQUEST { } REPLY { __VA_ARGS__ } } }
#define SET(attribute, ...) \
  COMMAND set_##attribute { OPERATION WRITE; HEADER PATH(10, attribute); TRANSACTION { REQUEST { __VA_ARGS__ } REPLY { } } }
#define BOTH(attribute, ...) GET(attribute, __VA_ARGS__) SET(attribute, __VA_ARGS__)
#define BYTE_VARIABLE(name) VARIABLE name { TYPE UNSIGNED_INTEGER(1); }
