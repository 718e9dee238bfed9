#include "ui/live/live_queue.h"

#include <utility>

namespace diceflow::ui {
namespace {

// In milliseconds.
constexpr int timeToRefine = 50;
constexpr int timeToFirstBatch = 150;
constexpr int longestPatience = 2400;
constexpr int timeToNextStage = 45;

} // namespace

LiveQueue::LiveQueue() : m_patience(timeToFirstBatch) {
    m_retry.setInterval(10);
    m_publishSoon.setInterval(timeToNextStage);
    for (QTimer* timer : {&m_retry, &m_publishSoon}) {
        timer->setSingleShot(true);
    }
    connect(&m_retry, &QTimer::timeout, this, &LiveQueue::startWhenDue);
    connect(&m_publishSoon, &QTimer::timeout, this, &LiveQueue::publish);
    connect(&m_task, &BackgroundTask::refused, this, [this](const Problems& problems) {
        publish();
        if (!m_waiting) {
            emit refused(problems, m_running->asked);
        }
    });
    connect(&m_task, &BackgroundTask::finished, this, [this] {
        startWhenDue();
        emit busyChanged();
    });
}

void LiveQueue::submit(LiveRequest request) {
    if (request.asked) {
        m_task.abandon();
    }
    m_waiting = std::move(request);
    startWhenDue();
    emit busyChanged();
}

void LiveQueue::cancel() {
    m_waiting.reset();
    m_unpublished.reset();
    m_task.abandon();
    emit busyChanged();
}

void LiveQueue::startWhenDue() {
    if (!m_waiting) {
        return;
    }
    if (m_task.isRunning()) {
        if (m_task.milliseconds() < (m_hasBatch ? timeToRefine : m_patience)) {
            m_retry.start();
            return;
        }
        // A slow model gets longer each time that it was cut off with no batch to show.
        m_patience = m_hasBatch ? m_patience : std::min<qint64>(2 * m_patience, longestPatience);
    }
    const auto finished = m_running;
    const auto last = std::exchange(m_unpublished, std::nullopt);
    m_running = std::make_shared<const LiveRequest>(std::move(*m_waiting));
    m_waiting.reset();
    m_hasBatch = false;
    m_task.start([this, request = m_running](const StudyControl& control, const auto& post) {
        doLiveWork(*request, control,
                   [&](const LiveResult& result) { post([this, result] { receive(result); }); });
    });
    if (last) {
        emit arrived(*last, finished);
    }
}

void LiveQueue::receive(const LiveResult& result) {
    m_unpublished = result;
    if (!m_hasBatch && result.stage != LiveResult::Stage::OneRun) {
        m_hasBatch = true;
        m_patience =
            std::clamp<qint64>(2 * m_task.milliseconds(), timeToFirstBatch, longestPatience);
    }
    if (result.stage == LiveResult::Stage::Complete) {
        publish();
    } else if (!m_publishSoon.isActive()) {
        m_publishSoon.start();
    }
}

void LiveQueue::publish() {
    m_publishSoon.stop();
    if (const auto result = std::exchange(m_unpublished, std::nullopt)) {
        const auto request = m_running;
        emit arrived(*result, request);
    }
}

} // namespace diceflow::ui
