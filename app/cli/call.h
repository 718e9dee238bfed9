#pragma once

#include "app/cli/subcommand.h"

#include <QStringList>

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>

namespace diceflow::app {

/// The arguments make no sense, whatever the model.
class WrongCall : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A subcommand with its arguments. Every function throws WrongCall for a value of the wrong form.
class Call {
public:
    Call(const Subcommand& subcommand, const QStringList& arguments);

    [[nodiscard]] const Subcommand& subcommand() const { return *m_subcommand; }
    [[nodiscard]] const QStringList& operands() const { return m_operands; }

    [[nodiscard]] bool has(const std::string& option) const { return m_values.contains(option); }
    [[nodiscard]] std::vector<std::string> texts(const std::string& option) const;
    /// The last one given.
    [[nodiscard]] std::optional<std::string> text(const std::string& option) const;
    /// Empty if it is not given.
    [[nodiscard]] QString path(const std::string& option) const;
    [[nodiscard]] std::optional<double> number(const std::string& option) const;
    [[nodiscard]] std::optional<double> positive(const std::string& option) const;
    /// A whole number, which may be written `1e6`.
    [[nodiscard]] std::optional<std::uint64_t> count(const std::string& option,
                                                     std::uint64_t least = 1,
                                                     std::uint64_t most = UINT64_MAX) const;
    /// A Choice as the enum whose values are in the order of its words.
    template <class Enum>
    [[nodiscard]] std::optional<Enum> choice(const std::string& option) const {
        return has(option) ? std::optional(static_cast<Enum>(choiceIndex(option))) : std::nullopt;
    }

    /// Refuses any of the others together with the option.
    void exclude(const std::string& option, const std::vector<std::string>& others) const;
    /// Refuses the option without at least one of the others.
    void require(const std::string& option, const std::vector<std::string>& others) const;
    /// Throws `--OPTION needs WHAT, not "VALUE".`
    [[noreturn]] static void refuse(const std::string& option, const std::string& what,
                                    const std::string& value);

private:
    [[nodiscard]] std::size_t choiceIndex(const std::string& option) const;
    void requireOperands() const;

    const Subcommand* m_subcommand;
    QStringList m_operands;
    std::map<std::string, std::vector<std::string>> m_values;
};

} // namespace diceflow::app
