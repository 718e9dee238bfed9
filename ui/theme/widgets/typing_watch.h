#pragma once

#include <QWidget>

#include <functional>

namespace diceflow::ui {

/// Has a field finish its typing before a click elsewhere, a shortcut or the closing of its window
/// can act, so that Run and Save see it. None of those need take the keyboard from the field.
class TypingWatch : public QObject {
public:
    TypingWatch(const QWidget& field, std::function<void()> finish)
        : m_field(field), m_finish(std::move(finish)) {}

    /// Until it has called `finish` once, or is stopped.
    void start();
    void stop();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    [[nodiscard]] bool endsTyping(const QObject* watched, const QEvent& event) const;

    const QWidget& m_field;
    std::function<void()> m_finish;
};

} // namespace diceflow::ui
