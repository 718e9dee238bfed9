#include "ui/canvas/view/tool_driver.h"

#include <QMouseEvent>
#include <QScopedValueRollback>

namespace diceflow::ui {

ToolDriver::ToolDriver(QWidget& viewport, Editor& editor, Navigator& navigator)
    : m_viewport(viewport), m_editor(editor), m_navigator(navigator) {
    // After an undo or another model, what the drag took hold of may be gone.
    connect(&editor.document(), &Document::changed, this, [this] {
        if (m_drag && !m_dragIsEditing) {
            endDrag();
        }
    });
}

void ToolDriver::choose(Tool& tool) {
    cancelDrag();
    m_tool = &tool;
    m_viewport.unsetCursor();
    if (m_viewport.underMouse()) {
        m_viewport.setCursor(tool.hover(pointerAt(m_viewport.mapFromGlobal(QCursor::pos()))));
    }
}

Pointer ToolDriver::pointerAt(QPointF pixel, Qt::KeyboardModifiers modifiers) const {
    constexpr double reachInPixels = 3;
    const QPointF point = m_navigator.pointAt(pixel);
    return {point, modifiers, m_editor.scene().hitAt(point, reachInPixels / m_navigator.zoom())};
}

void ToolDriver::press(const QMouseEvent& event) {
    m_navigator.settle();
    const Pointer pointer = pointerAt(event.position(), event.modifiers());
    if (event.button() == Qt::MiddleButton || (event.button() == Qt::LeftButton && m_spaceHeld)) {
        m_pan = Pan{event.button(), event.position()};
        m_viewport.setCursor(Qt::ClosedHandCursor);
    } else if (event.button() == Qt::RightButton && m_drag) {
        m_drag->mark(pointer);
    } else if (event.button() == Qt::LeftButton) {
        m_pressedAt = event.position();
        m_moved = false;
        m_drag = m_tool->press(pointer);
    }
}

void ToolDriver::move(const QMouseEvent& event) {
    // A dialog that opens under a held button takes its release.
    if (m_pan && !event.buttons().testFlag(m_pan->button)) {
        m_pan.reset();
    }
    if (m_drag && !event.buttons().testFlag(Qt::LeftButton)) {
        endDrag();
    }
    const QPointF pixel = event.position();
    if (m_pan) {
        m_navigator.pan(pixel - std::exchange(m_pan->pixel, pixel));
    } else if (m_drag) {
        dragTo(event);
    } else {
        m_viewport.setCursor(m_spaceHeld ? Qt::OpenHandCursor
                                         : m_tool->hover(pointerAt(pixel, event.modifiers())));
    }
}

void ToolDriver::dragTo(const QMouseEvent& event) {
    constexpr double tremor = 4;
    const QPointF pixel = event.position();
    m_moved |= (pixel - m_pressedAt).manhattanLength() >= tremor;
    if (!m_moved) {
        return;
    }
    // Dragging past an edge brings the canvas along.
    const QPointF inside(std::clamp<double>(pixel.x(), 0, m_viewport.width()),
                         std::clamp<double>(pixel.y(), 0, m_viewport.height()));
    if (inside != pixel) {
        m_navigator.pan((inside - pixel) / 4);
    }
    const QScopedValueRollback editing(m_dragIsEditing, true);
    m_drag->move(pointerAt(pixel, event.modifiers()));
}

void ToolDriver::release(const QMouseEvent& event) {
    if (m_pan && event.button() == m_pan->button) {
        m_navigator.pan(event.position() - m_pan->pixel);
        m_pan.reset();
        holdSpace(m_spaceHeld);
    } else if (m_drag && event.button() == Qt::LeftButton) {
        dragTo(event);
        const std::unique_ptr<Drag> drag = std::move(m_drag);
        endDrag();
        const Pointer pointer = pointerAt(event.position(), event.modifiers());
        if (m_moved) {
            drag->finish(pointer);
        } else {
            drag->click(pointer);
        }
        m_navigator.makeRoom();
    }
}

void ToolDriver::doubleClick(const QMouseEvent& event) {
    const Pointer pointer = pointerAt(event.position(), event.modifiers());
    if (event.button() == Qt::LeftButton && !m_spaceHeld && pointer.hit.item != nullptr) {
        m_tool->doubleClick(pointer);
    } else {
        press(event);
    }
}

void ToolDriver::leave() {
    if (!m_drag) {
        m_editor.scene().showPreview({});
    }
}

void ToolDriver::holdSpace(bool held) {
    m_spaceHeld = held;
    if (!m_pan) {
        m_viewport.setCursor(held ? Qt::OpenHandCursor : Qt::ArrowCursor);
    }
}

void ToolDriver::cancelDrag() {
    if (const std::unique_ptr<Drag> drag = std::move(m_drag)) {
        drag->cancel();
    }
    endDrag();
}

void ToolDriver::endDrag() {
    m_drag.reset();
    m_editor.scene().showPreview({});
}

} // namespace diceflow::ui
