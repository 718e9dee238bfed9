#pragma once

#include "core/io/exchange/helpers.h"

#include <functional>

namespace diceflow {

/// Says one language's functions in another's. The rules are function definitions in the equation
/// language, such as `int(x) <- Floor(x)`, and a name may have several with different counts of
/// arguments. Within a rule, `a <- value` makes a helper auxiliary, and `a <- Level(initial, rate)`
/// a helper stock. Elements are bracketed names throughout.
class RewriteRules {
public:
    explicit RewriteRules(std::string_view definitions);

    [[nodiscard]] bool knows(std::string_view name) const;
    /// What the call becomes, if a rule fits. Without helpers, rules that need them do not.
    [[nodiscard]] std::optional<Syntax> apply(const Syntax& call, Helpers* helpers) const;
    /// Rewrites every call in the tree once, innermost first, but for those that `isOwn` accepts.
    void rewrite(Syntax& tree, Helpers* helpers,
                 const std::function<bool(std::string_view)>& isOwn = {}) const;

private:
    std::unordered_map<std::string, std::vector<Syntax>> m_rules;
};

} // namespace diceflow
