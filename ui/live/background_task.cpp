#include "ui/live/background_task.h"

#include <QThread>

namespace diceflow::ui {

class BackgroundTask::Job : public QThread {
public:
    Job(BackgroundTask& task, Work work) : m_task(task), m_work(std::move(work)) {
        setStackSize(8U << 20U); // Deep equations need as much as the main thread has.
    }
    ~Job() override { wait(); }

    void cancel() { m_cancelled = true; }
    [[nodiscard]] StudyProgress progress() const { return {m_done, m_total}; }

private:
    void run() override {
        const Problems problems = attempt();
        m_work = nullptr;
        m_task.post([this, problems] { m_task.end(this, problems); });
    }

    Problems attempt() {
        const Post postIfWanted = [this](std::function<void()> call) {
            m_task.post([this, call = std::move(call)] {
                if (m_task.m_wanted == this) {
                    call();
                }
            });
        };
        const auto report = [this](StudyProgress progress) {
            m_total = progress.total;
            m_done = progress.done;
        };
        try {
            m_work({.cancel = &m_cancelled, .progress = report}, postIfWanted);
            return {};
        } catch (const StudyCancelled&) {
            return {};
        } catch (const Refusal& refusal) {
            return refusal.problems();
        } catch (const std::bad_alloc&) {
            return {{.message = "There is not enough memory. Ask for fewer runs or variables."}};
        } catch (const std::exception& error) {
            return {{.message = std::string("The work failed: ") + error.what()}};
        }
    }

    BackgroundTask& m_task;
    Work m_work;
    std::atomic<bool> m_cancelled = false;
    std::atomic<std::uint64_t> m_done = 0;
    std::atomic<std::uint64_t> m_total = 0;
};

BackgroundTask::BackgroundTask() {
    connect(this, &BackgroundTask::callPosted, this, &BackgroundTask::makePostedCall,
            Qt::QueuedConnection);
}

BackgroundTask::~BackgroundTask() {
    abandon();
    for (const std::unique_ptr<Job>& job : m_launched) {
        job->wait();
    }
    const std::scoped_lock lock(m_postedLock);
    m_posted.clear();
}

void BackgroundTask::start(Work work) {
    abandon();
    m_waiting = std::make_unique<Job>(*this, std::move(work));
    m_wanted = m_waiting.get();
    m_clock.start();
    launchWaiting();
}

void BackgroundTask::halt() {
    if (m_wanted != nullptr) {
        m_wanted->cancel();
    }
}

void BackgroundTask::abandon() {
    halt();
    m_wanted = nullptr;
    m_waiting.reset();
}

StudyProgress BackgroundTask::progress() const {
    return m_wanted != nullptr ? m_wanted->progress() : StudyProgress{};
}

void BackgroundTask::launchWaiting() {
    // New work need not wait for abandoned work to notice, but that must not pile up either.
    constexpr std::size_t mostThreads = 3;
    if (m_waiting && m_launched.size() < mostThreads) {
        m_launched.emplace_back(std::move(m_waiting))->start();
    }
}

void BackgroundTask::post(std::function<void()> call) {
    const std::scoped_lock lock(m_postedLock);
    m_posted.push_back(std::move(call));
    emit callPosted({});
}

void BackgroundTask::makePostedCall() {
    std::unique_lock lock(m_postedLock);
    const std::function<void()> call = std::move(m_posted.front());
    m_posted.pop_front();
    lock.unlock();
    call();
}

void BackgroundTask::end(const Job* job, const Problems& problems) {
    const bool wasWanted = job == m_wanted;
    if (wasWanted) {
        m_wanted = nullptr;
    }
    std::erase_if(m_launched, [job](const auto& launched) { return launched.get() == job; });
    launchWaiting();
    if (wasWanted) {
        if (!problems.empty()) {
            emit refused(problems);
        }
        emit finished();
    }
}

} // namespace diceflow::ui
