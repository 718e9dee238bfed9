#include "core/io/exchange/rewrite_rules.h"

#include "core/io/exchange/syntax_queries.h"
#include "core/lang/parser.h"
#include "core/lang/tree.h"
#include "core/model/names.h"

#include <span>

namespace diceflow {
namespace {

using Bindings = std::unordered_map<std::string, Syntax>;

Syntax substituted(Syntax tree, const Bindings& bindings) {
    if (tree.kind == SyntaxKind::Name && bindings.contains(tree.name)) {
        return bindings.at(tree.name);
    }
    for (Syntax& child : tree.children) {
        child = substituted(std::move(child), bindings);
    }
    return tree;
}

int usesOf(const Syntax& body, const std::string& name) {
    int uses = 0;
    forEachNode(body, [&](const Syntax& node) {
        uses += node.kind == SyntaxKind::Name && node.name == name ? 1 : 0;
    });
    return uses;
}

/// A random argument must be drawn once however often the rule uses it, and a long one said once.
bool mustBeShared(const Syntax& argument) {
    constexpr std::size_t longestRepeated = 40;
    bool isList = false;
    forEachNode(argument, [&isList](const Syntax& node) {
        isList = isList || node.kind == SyntaxKind::Wildcard;
    });
    return !isList && argument.kind != SyntaxKind::List &&
           (drawsRandomly(argument) || nodeCount(argument) > longestRepeated);
}

Syntax instantiate(const Syntax& rule, const Syntax& call, Helpers* helpers) {
    const Syntax& body = rule.children.back();
    Bindings bindings;
    for (std::size_t i = 0; i + 1 < rule.children.size(); ++i) {
        const Syntax& parameter = rule.children[i];
        Syntax value = i < call.children.size() ? call.children[i]
                                                : substituted(parameter.children.front(), bindings);
        if (helpers != nullptr && usesOf(body, parameter.name) > 1 && mustBeShared(value)) {
            value = helpers->hold(value, parameter.name);
        }
        bindings[parameter.name] = std::move(value);
    }
    const auto steps = std::span(body.children).first(body.children.size() - 1);
    for (const Syntax& step : steps) {
        if (isCallOf(step.children.front(), "Level")) {
            bindings[step.name] = elementNode(helpers->newName(step.name));
        }
    }
    for (const Syntax& step : steps) {
        if (!isCallOf(step.children.front(), "Level")) {
            bindings[step.name] =
                helpers->hold(substituted(step.children.front(), bindings), step.name);
        }
    }
    for (const Syntax& step : steps) {
        if (isCallOf(step.children.front(), "Level")) {
            const Syntax level = substituted(step.children.front(), bindings);
            helpers->addLevel(bindings[step.name].name, level.children.at(0), level.children.at(1));
        }
    }
    Syntax result = substituted(body.children.back(), bindings);
    checkGrowth(result);
    return result;
}

} // namespace

RewriteRules::RewriteRules(std::string_view definitions) {
    Parsed parsed = parseEquation(definitions);
    if (parsed.error) {
        throw std::logic_error(
            "Line " + std::to_string(positionIn(definitions, parsed.error->span.begin).line) +
            " of a set of rewrite rules: " + parsed.error->message);
    }
    for (Syntax& rule : parsed.tree.children) {
        m_rules[foldedName(rule.name)].push_back(std::move(rule));
    }
}

bool RewriteRules::knows(std::string_view name) const {
    return m_rules.contains(foldedName(name));
}

std::optional<Syntax> RewriteRules::apply(const Syntax& call, Helpers* helpers) const {
    const auto found = m_rules.find(foldedName(call.name));
    if (found == m_rules.end()) {
        return std::nullopt;
    }
    const std::size_t given = call.children.size();
    for (const Syntax& rule : found->second) {
        const std::size_t most = rule.children.size() - 1;
        const bool fits = given == most || (given < most && !rule.children[given].children.empty());
        if (fits && (helpers != nullptr || rule.children.back().children.size() == 1)) {
            return instantiate(rule, call, helpers);
        }
    }
    return std::nullopt;
}

void RewriteRules::rewrite(Syntax& tree, Helpers* helpers,
                           const std::function<bool(std::string_view)>& isOwn) const {
    for (Syntax& child : tree.children) {
        rewrite(child, helpers, isOwn);
    }
    if (tree.kind == SyntaxKind::Call && !tree.bracketed && !(isOwn && isOwn(tree.name))) {
        if (auto result = apply(tree, helpers)) {
            tree = std::move(*result);
        }
    }
}

} // namespace diceflow
