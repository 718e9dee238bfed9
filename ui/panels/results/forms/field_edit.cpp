#include "ui/panels/results/forms/field_edit.h"

#include "core/io/text.h"
#include "core/model/names.h"
#include "core/model/number_text.h"
#include "ui/theme/icons.h"
#include "ui/theme/theme.h"
#include "ui/theme/widgets/prompts.h"

#include <QAction>
#include <QRegularExpression>
#include <QToolTip>

#include <cmath>

namespace diceflow::ui {

FieldEdit::FieldEdit(std::function<void(const std::string&)> take)
    : m_take(std::move(take)), m_mark(addAction(icon("error"), TrailingPosition)) {
    m_mark->setVisible(false);
    setMinimumWidth(40);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(this, &QLineEdit::editingFinished, this, &FieldEdit::commit);
    connect(this, &QLineEdit::textEdited, &m_watch, &TypingWatch::start);
}

void FieldEdit::showValue(const QString& value) {
    if (value != m_value || !isModified()) {
        m_value = value;
        if (text() != value) {
            setText(value);
            setCursorPosition(0);
        }
        setFault({});
    }
}

bool FieldEdit::commit() {
    m_watch.stop();
    if (!isModified()) {
        return true;
    }
    try {
        setModified(false);
        m_take(text().trimmed().toStdString());
        setFault({});
    } catch (const Refusal& refusal) {
        setModified(true);
        setFault(reasonsOf(refusal));
        QToolTip::showText(mapToGlobal(rect().bottomLeft()), m_mark->toolTip(), this);
    }
    return m_fault.isEmpty();
}

void FieldEdit::setFault(const QString& fault) {
    m_fault = fault;
    m_mark->setVisible(!fault.isEmpty());
    m_mark->setToolTip(plainToolTip(fault));
}

FieldEdit* commitFields(const QWidget& parent) {
    for (FieldEdit* field : parent.findChildren<FieldEdit*>()) {
        if (!field->commit()) {
            return field;
        }
    }
    return nullptr;
}

std::optional<double> typedOptionalNumber(std::string_view text) {
    const std::optional<double> number = parseNumber(toQt(text).replace(u'−', u'-').toStdString());
    if (!number && !trimmed(text).empty()) {
        const bool hasComma = text.find(',') != std::string_view::npos;
        throw Refusal(inQuotes(text) + " is not a number." +
                      (hasComma ? " Write a decimal point, as in 0.5." : ""));
    }
    return number;
}

double typedNumber(std::string_view text, double least, double most) {
    const std::optional<double> number = typedOptionalNumber(text);
    if (!number || *number < least || *number > most) {
        throw Refusal("Give a number from " + exactText(least) + " to " + exactText(most) + ".");
    }
    return *number;
}

std::uint64_t typedCount(std::string_view text, std::uint64_t least, std::uint64_t most) {
    static const QRegularExpression grouping(R"([, ](?=\d{3}(\D|$)))");
    const auto number = parseNumber(toQt(text).remove(grouping).toStdString());
    if (!number || *number != std::floor(*number) || *number < least || *number > most) {
        throw Refusal("Give a whole number from " + std::to_string(least) + " to " +
                      std::to_string(most) + ".");
    }
    return static_cast<std::uint64_t>(*number);
}

std::vector<std::string> typedItems(std::string_view text) {
    std::vector<std::string> items;
    for (const QString& item : toQt(text).split(';')) {
        if (!item.trimmed().isEmpty()) {
            items.push_back(item.trimmed().toStdString());
        }
    }
    return items;
}

} // namespace diceflow::ui
