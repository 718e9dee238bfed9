#pragma once

#include "core/io/exchange/helpers.h"

#include <map>

namespace diceflow {

/// Knows which helpers always have the same value, as those of the cells of an array may.
class EqualHelpers {
public:
    void note(const Helpers& helpers);
    /// The same text for expressions that differ only in which of such helpers they name.
    [[nodiscard]] std::string textOf(Syntax expression) const;

private:
    std::map<std::string, std::string> m_firstWithText;
    std::map<std::string, std::string> m_firstEqualTo;
};

} // namespace diceflow
