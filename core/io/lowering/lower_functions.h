#pragma once

#include "core/io/lowering/equal_helpers.h"
#include "core/io/lowering/lowering.h"
#include "core/model/names.h"

#include <map>

namespace diceflow {

/// Says Diceflow's own functions in those of a target.
class FunctionLowering {
public:
    FunctionLowering(const Model& model, const ExportTarget& target);

    void lower(Syntax& expression, Helpers& helpers);

private:
    void lowerTree(Syntax& tree, Helpers& helpers);
    bool lowerNode(Syntax& node, Helpers& helpers);
    std::optional<Syntax> multinomialShare(const Syntax& call, Helpers& helpers);
    std::optional<Syntax> tableDraw(const Syntax& call);
    [[nodiscard]] std::optional<double> known(const Syntax& node) const;
    std::optional<Syntax> chainOfLags(const Syntax& call, Helpers& helpers) const;

    const Model& m_model;
    const ExportTarget& m_target;
    NameIndex<Table> m_tables;
    EqualHelpers m_equalHelpers;
    /// The shares of each multinomial draw, by the text of its total, weights and group.
    std::map<std::string, std::vector<Syntax>> m_splits;
};

/// A reference to a new table with those points, read at that input.
Syntax holdTable(const Table& table, const Syntax& input, Helpers& helpers);

} // namespace diceflow
