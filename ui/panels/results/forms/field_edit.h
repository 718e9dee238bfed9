#pragma once

#include "ui/theme/widgets/typing_watch.h"

#include <QLineEdit>

#include <functional>
#include <optional>

namespace diceflow::ui {

/// A line of text that is handed over on Enter or on leaving it. If that throws a Refusal, the text
/// stays, marked with the reason.
class FieldEdit : public QLineEdit {
    Q_OBJECT
public:
    explicit FieldEdit(std::function<void(const std::string&)> take);

    /// Shows the stored value, unless the user is in the middle of typing another.
    void showValue(const QString& value);
    /// Hands over what was typed, and returns whether the field is sound.
    bool commit();
    [[nodiscard]] const QString& fault() const { return m_fault; }

private:
    void setFault(const QString& fault);

    std::function<void(const std::string&)> m_take;
    QString m_value;
    QString m_fault;
    QAction* m_mark;
    TypingWatch m_watch{*this, [this] { commit(); }};
};

/// Commits all fields in a widget, and returns the first that is not sound, or null.
FieldEdit* commitFields(const QWidget& parent);

// These read what was typed, and throw a Refusal that says what is expected.
double typedNumber(std::string_view text, double least, double most);
std::optional<double> typedOptionalNumber(std::string_view text);
/// Takes `10000`, `10,000`, `10 000` and `1e4`.
std::uint64_t typedCount(std::string_view text, std::uint64_t least, std::uint64_t most);

/// Items between semicolons, trimmed, without the empty ones.
std::vector<std::string> typedItems(std::string_view text);

} // namespace diceflow::ui
