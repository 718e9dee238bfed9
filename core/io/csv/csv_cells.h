#pragma once

#include "core/model/problem.h"

namespace diceflow {

struct CsvRow {
    int line = 0;
    std::vector<std::string> cells; ///< Trimmed, and without the empty ones at the end.

    [[nodiscard]] std::string_view cell(std::size_t column) const {
        return column < cells.size() ? std::string_view(cells[column]) : std::string_view{};
    }
};

struct CsvCells {
    std::vector<CsvRow> rows; ///< Without empty rows and comment lines.
    char separator = ',';
    Problems problems;
};

enum class CsvContent { Numbers, Equations };

/// Decodes the bytes, finds the separator and splits.
CsvCells splitCsv(std::string_view bytes, CsvContent content);

} // namespace diceflow
