#pragma once

#include "ui/canvas/tools/tool.h"
#include "ui/canvas/view/navigator.h"

class QMouseEvent;

namespace diceflow::ui {

/// Hands the mouse to the chosen tool and to the drag that it starts. The middle button, or the
/// left one with Space held, pans.
class ToolDriver : public QObject {
public:
    ToolDriver(QWidget& viewport, Editor& editor, Navigator& navigator);

    void choose(Tool& tool);
    [[nodiscard]] Tool& tool() const { return *m_tool; }
    [[nodiscard]] bool isDragging() const { return m_drag != nullptr; }
    [[nodiscard]] Pointer pointerAt(QPointF pixel, Qt::KeyboardModifiers modifiers = {}) const;

    void press(const QMouseEvent& event);
    void move(const QMouseEvent& event);
    void release(const QMouseEvent& event);
    void doubleClick(const QMouseEvent& event);
    void leave();
    void holdSpace(bool held);
    /// Puts back what the present drag has changed.
    void cancelDrag();

private:
    struct Pan {
        Qt::MouseButton button = Qt::NoButton;
        QPointF pixel;
    };

    void dragTo(const QMouseEvent& event);
    void endDrag();

    QWidget& m_viewport;
    Editor& m_editor;
    Navigator& m_navigator;
    Tool* m_tool = nullptr;
    std::unique_ptr<Drag> m_drag;
    QPointF m_pressedAt;
    std::optional<Pan> m_pan;
    bool m_moved = false;
    bool m_dragIsEditing = false;
    bool m_spaceHeld = false;
};

} // namespace diceflow::ui
