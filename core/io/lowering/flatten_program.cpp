#include "core/io/lowering/flatten_program.h"

#include "core/io/exchange/syntax_queries.h"
#include "core/lang/printer.h"
#include "core/lang/tree.h"
#include "core/model/limits.h"
#include "core/model/names.h"

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

namespace diceflow {
namespace {

struct CannotFlatten {};

/// A copy of the loop whose variable has a name that no equation can spell.
Syntax withOwnVariable(const Syntax& loop) {
    Syntax copy = loop;
    copy.name += " in loop";
    forEachNode(copy.children.back(), [&](Syntax& node) {
        if (!node.bracketed && node.kind != SyntaxKind::Call && node.kind != SyntaxKind::Function &&
            sameName(node.name, loop.name)) {
            node.name = copy.name;
        }
    });
    return copy;
}

std::set<std::string> stopsIn(const Syntax& value) {
    std::set<std::string> stops;
    forEachNode(value, [&stops](const Syntax& node) {
        if (isCallOf(node, "Stop") || isCallOf(node, "StopIf")) {
            stops.insert(printEquation(node));
        }
    });
    return stops;
}

class Flattener {
public:
    Flattener(const Definitions& macros, Helpers& helpers) : m_macros(macros), m_helpers(helpers) {}

    Syntax block(const Syntax& statements, const Definitions& locals) {
        Pending pending;
        schedule(pending, statements);
        return run(std::move(pending), locals);
    }

private:
    using Pending = std::vector<const Syntax*>; ///< The statements still to run, the next one last.

    void schedule(Pending& pending, const Syntax& statements) {
        for (auto statement = statements.children.rbegin(); statement != statements.children.rend();
             ++statement) {
            pending.push_back(&*statement);
        }
        spend(pending.size());
    }

    void spend(std::size_t effort) {
        if (constexpr std::size_t mostEffort = 20 * limits::equationBytes;
            (m_effort += effort) > mostEffort) {
            throw CannotFlatten{};
        }
    }

    Syntax run(Pending pending, Definitions locals) {
        if (++m_depth > limits::callDepth) {
            throw CannotFlatten{};
        }
        Syntax last = numberNode(0);
        // The value of any statement but the last may be dropped, and a stop would go with it.
        std::set<std::string> owedStops;
        while (!pending.empty()) {
            owedStops.merge(stopsIn(last));
            const Syntax& statement = *pending.back();
            pending.pop_back();
            if (statement.kind == SyntaxKind::Assign) {
                last = locals.variables[foldedName(statement.name)] =
                    shared(expression(statement.children.front(), locals), statement.name);
            } else if (statement.kind == SyntaxKind::Function) {
                locals.functions[foldedName(statement.name)] = &statement;
            } else if (statement.kind == SyntaxKind::For) {
                // Its variable ends with the loop, and must leave a namesake outside it alone.
                const bool hides =
                    lookUp(locals.variables, m_macros.variables, statement) != nullptr;
                unroll(hides ? m_made.emplace_back(withOwnVariable(statement)) : statement, pending,
                       locals);
            } else if (statement.kind == SyntaxKind::If) {
                last = choice(statement, 0, std::exchange(pending, {}), locals);
            } else if (statement.kind == SyntaxKind::Return) {
                last = expression(statement.children.front(), locals);
                pending.clear();
            } else {
                last = expression(statement, locals);
            }
        }
        if (!owedStops.empty() && !std::ranges::includes(stopsIn(last), owedStops)) {
            throw CannotFlatten{};
        }
        --m_depth;
        return last;
    }

    /// Each branch goes on with all that follows the If, so its assignments and returns need no
    /// merging.
    Syntax choice(const Syntax& statement, std::size_t first, const Pending& rest,
                  const Definitions& locals) {
        const std::vector<Syntax>& parts = statement.children;
        Pending pending = rest;
        if (first < parts.size()) {
            schedule(pending, parts[std::min(first + 1, parts.size() - 1)]);
        }
        if (first + 1 >= parts.size()) {
            return run(std::move(pending), locals);
        }
        if (first / 2 > limits::equationNesting) {
            throw CannotFlatten{};
        }
        return callNode("IfThenElse",
                        {expression(parts[first], locals), run(std::move(pending), locals),
                         choice(statement, first + 2, rest, locals)});
    }

    void unroll(const Syntax& loop, Pending& pending, const Definitions& locals) {
        spend(nodeCount(loop));
        const Syntax values = expression(loop.children.front(), locals);
        if (values.kind != SyntaxKind::List) {
            throw CannotFlatten{};
        }
        for (auto value = values.children.rbegin(); value != values.children.rend(); ++value) {
            schedule(pending, loop.children.back());
            pending.push_back(&m_made.emplace_back(
                Syntax{.kind = SyntaxKind::Assign, .name = loop.name, .children = {*value}}));
        }
    }

    Syntax shared(const Syntax& value, std::string_view role) {
        constexpr std::size_t longestRepeated = 12;
        const bool hold = value.kind != SyntaxKind::List &&
                          (drawsRandomly(value) || nodeCount(value) > longestRepeated);
        return hold ? m_helpers.hold(value, role) : value;
    }

    template <class Table>
    static auto lookUp(const Table& own, const Table& outer, const Syntax& node) -> const
        typename Table::mapped_type* {
        const std::string key = foldedName(node.name);
        return node.bracketed        ? nullptr
               : own.contains(key)   ? &own.at(key)
               : outer.contains(key) ? &outer.at(key)
                                     : nullptr;
    }

    Syntax expression(const Syntax& node, const Definitions& locals) {
        spend(1);
        if (node.kind >= SyntaxKind::Quantity) {
            throw CannotFlatten{};
        }
        if (const Syntax* value = node.kind == SyntaxKind::Name
                                      ? lookUp(locals.variables, m_macros.variables, node)
                                      : nullptr) {
            return *value;
        }
        Syntax result{.kind = node.kind,
                      .op = node.op,
                      .number = node.number,
                      .name = node.name,
                      .bracketed = node.bracketed};
        for (const Syntax& child : node.children) {
            result.children.push_back(expression(child, locals));
        }
        if (const Syntax* const* function = lookUp(locals.functions, m_macros.functions, node)) {
            // A macro sees none of its caller's variables.
            const bool isLocal = locals.functions.contains(foldedName(node.name));
            return call(**function, result.children, isLocal ? locals : Definitions{});
        }
        return node.kind == SyntaxKind::Range  ? listOfRange(result)
               : node.kind == SyntaxKind::Item ? itemOf(result)
                                               : result;
    }

    Syntax call(const Syntax& function, const std::vector<Syntax>& arguments, Definitions locals) {
        for (std::size_t i = 0; i + 1 < function.children.size(); ++i) {
            const Syntax& parameter = function.children[i];
            if (i >= arguments.size() && parameter.children.empty()) {
                throw CannotFlatten{};
            }
            locals.variables[foldedName(parameter.name)] =
                shared(i < arguments.size() ? arguments[i]
                                            : expression(parameter.children.front(), locals),
                       parameter.name);
        }
        return block(function.children.back(), locals);
    }

    static double known(const Syntax& node) {
        const auto value = literalValue(node);
        return value ? *value : throw CannotFlatten{};
    }

    static Syntax listOfRange(const Syntax& range) {
        const double first = known(range.children[0]);
        const double step = range.children.size() > 2 ? known(range.children[2]) : 1;
        const double rounds = (known(range.children[1]) - first) / step + 1e-9;
        if (!(rounds < limits::loopRounds)) {
            throw CannotFlatten{};
        }
        Syntax list = listNode({});
        for (int i = 0; i <= rounds; ++i) {
            list.children.push_back(numberNode(first + i * step));
        }
        return list;
    }

    static Syntax itemOf(const Syntax& item) {
        const Syntax& list = item.children.front();
        const double index = known(item.children.back());
        if (list.kind != SyntaxKind::List ||
            !(index >= 1 && index <= static_cast<double>(list.children.size()))) {
            throw CannotFlatten{};
        }
        return list.children[static_cast<std::size_t>(index) - 1];
    }

    const Definitions& m_macros;
    Helpers& m_helpers;
    std::deque<Syntax> m_made;
    std::size_t m_effort = 0;
    int m_depth = 0;
};

} // namespace

std::optional<Syntax> flattenProgram(const Syntax& block, const Definitions& macros,
                                     Helpers& helpers) {
    const std::size_t before = helpers.elements.size();
    try {
        return Flattener(macros, helpers).block(block, {});
    } catch (const CannotFlatten&) {
        helpers.elements.resize(before);
        return std::nullopt;
    }
}

} // namespace diceflow
