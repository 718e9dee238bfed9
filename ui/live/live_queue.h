#pragma once

#include "ui/live/background_task.h"
#include "ui/live/live_work.h"

#include <QTimer>

namespace diceflow::ui {

/// Works on the newest request. Older work is cancelled, but only once it has had a moment to give
/// a result, or nothing would show while a slider is dragged.
class LiveQueue : public QObject {
    Q_OBJECT
public:
    LiveQueue();

    void submit(LiveRequest request);
    void cancel();
    [[nodiscard]] bool isBusy() const { return m_task.isRunning() || m_waiting.has_value(); }

signals:
    /// Early stages are passed over when the next one follows at once.
    void arrived(const diceflow::ui::LiveResult& result,
                 const std::shared_ptr<const diceflow::ui::LiveRequest>& request);
    void refused(const diceflow::Problems& problems, bool asked);
    void busyChanged();

private:
    void startWhenDue();
    void receive(const LiveResult& result);
    void publish();

    std::shared_ptr<const LiveRequest> m_running;
    std::optional<LiveRequest> m_waiting;
    std::optional<LiveResult> m_unpublished;
    bool m_hasBatch = false;
    qint64 m_patience;
    QTimer m_retry;
    QTimer m_publishSoon;
    BackgroundTask m_task;
};

} // namespace diceflow::ui
