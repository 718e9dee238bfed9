#include "core/lang/free_names.h"

#include "core/lang/lexer.h"
#include "core/lang/operators.h"
#include "core/lang/parser.h"
#include "core/lang/tree.h"
#include "core/model/names.h"

#include <algorithm>
#include <unordered_map>

namespace diceflow {
namespace {

/// Walks a tree, keeping track of the local names in scope.
class ScopeWalker {
public:
    explicit ScopeWalker(std::function<void(const Syntax&, bool)> visit)
        : m_visit(std::move(visit)) {}

    void walk(const Syntax& node, bool inSubscript = false) {
        if (node.kind == SyntaxKind::Block) {
            block(node);
            return;
        }
        if (node.kind == SyntaxKind::For) {
            walk(node.children[0]);
            const std::size_t outer = m_order.size();
            define(node.name);
            walk(node.children[1]);
            forgetAfter(outer);
            return;
        }
        const bool names = node.kind == SyntaxKind::Name || node.kind == SyntaxKind::Call;
        if (names && (node.bracketed || !isLocal(node.name))) {
            m_visit(node, inSubscript);
        }
        for (const Syntax& child : node.children) {
            walk(child, inSubscript || node.kind == SyntaxKind::Name);
        }
        if (node.kind == SyntaxKind::Assign) {
            define(node.name);
        }
    }

private:
    void block(const Syntax& node) {
        const std::size_t outer = m_order.size();
        for (const Syntax& statement : node.children) {
            if (statement.kind == SyntaxKind::Function) {
                define(statement.name);
            } else {
                walk(statement);
            }
        }
        // A function's body runs when it is called, so it also sees what is defined below it.
        for (const Syntax& statement : node.children) {
            if (statement.kind == SyntaxKind::Function) {
                function(statement);
            }
        }
        forgetAfter(outer);
    }

    void function(const Syntax& node) {
        const std::size_t outer = m_order.size();
        for (const Syntax& part : node.children) {
            if (part.kind == SyntaxKind::Name) {
                define(part.name);
            } else {
                walk(part);
            }
        }
        forgetAfter(outer);
    }

    void define(const std::string& name) { ++m_counts[m_order.emplace_back(foldedName(name))]; }

    void forgetAfter(std::size_t count) {
        for (; m_order.size() > count; m_order.pop_back()) {
            --m_counts[m_order.back()];
        }
    }

    [[nodiscard]] bool isLocal(const std::string& name) const {
        const auto found = m_order.empty() ? m_counts.end() : m_counts.find(foldedName(name));
        return found != m_counts.end() && found->second > 0;
    }

    std::function<void(const Syntax&, bool)> m_visit;
    std::vector<std::string> m_order;
    std::unordered_map<std::string, int> m_counts;
};

std::vector<NameUse> namesAmongTokens(std::string_view text) {
    std::vector<NameUse> uses;
    const std::vector<Token> tokens = tokenize(text);
    int subscripts = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const auto wordAt = [&tokens](std::size_t at) {
            return at < tokens.size() ? tokens[at].word : std::string_view{};
        };
        const bool bracketed = tokens[i].kind == TokenKind::BracketedName;
        subscripts += wordAt(i) == "[" ? 1 : wordAt(i) == "]" && subscripts > 0 ? -1 : 0;
        if (bracketed || tokens[i].kind == TokenKind::Name) {
            const bool called = wordAt(i + 1) == "(";
            uses.push_back({std::string(nameOf(tokens[i], text)), tokens[i].span, bracketed, called,
                            called && wordAt(i + 2) != ")", subscripts > 0});
        }
    }
    return uses;
}

} // namespace

void forEachFreeName(const Syntax& tree, const std::function<void(const Syntax&, bool)>& visit) {
    ScopeWalker(visit).walk(tree);
}

NameUse useOf(const Syntax& node, bool inSubscript) {
    const bool called = node.kind == SyntaxKind::Call;
    return {node.name,  node.nameSpan, node.bracketed, called, called && !node.children.empty(),
            inSubscript};
}

std::vector<NameUse> freeNames(std::string_view text) {
    const Parsed parsed = parseEquation(text);
    if (parsed.error) {
        return namesAmongTokens(text);
    }
    std::unordered_map<const Syntax*, std::string> comparedWith;
    forEachNode(parsed.tree, [&comparedWith](const Syntax& node) {
        for (std::size_t side = 0; isComparison(node) && side < 2; ++side) {
            if (node.children[side].kind == SyntaxKind::Name) {
                comparedWith[&node.children[1 - side]] = node.children[side].name;
            }
        }
    });
    std::vector<NameUse> uses;
    forEachFreeName(parsed.tree, [&](const Syntax& node, bool inSubscript) {
        uses.push_back(useOf(node, inSubscript));
        if (const auto other = comparedWith.find(&node); other != comparedWith.end()) {
            uses.back().comparedWith = other->second;
        }
    });
    std::ranges::sort(uses, {}, [](const NameUse& use) { return use.span.begin; });
    return uses;
}

std::vector<std::string> definedNames(const Syntax& block) {
    std::vector<std::string> names;
    for (const Syntax& statement : block.children) {
        if (statement.kind == SyntaxKind::Assign || statement.kind == SyntaxKind::Function) {
            names.push_back(statement.name);
        }
    }
    return names;
}

std::vector<std::string> localNames(const Syntax& tree) {
    std::vector<std::string> names;
    forEachNode(tree, [&names](const Syntax& node) {
        if (node.kind == SyntaxKind::Assign || node.kind == SyntaxKind::For ||
            node.kind == SyntaxKind::Function) {
            names.push_back(node.name);
        }
        for (const Syntax& parameter : node.children) {
            if (node.kind == SyntaxKind::Function && parameter.kind == SyntaxKind::Name) {
                names.push_back(parameter.name);
            }
        }
    });
    return names;
}

} // namespace diceflow
