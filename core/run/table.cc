#include "baht/core/run/table.h"
