// The column protein_changes: the twin of model/proteins/changes.py and laps.py.
#pragma once

#include "rows/fields.hpp"

namespace nwsw {

void write_protein_changes(const RowData& row, RowText& out);

}  // namespace nwsw
