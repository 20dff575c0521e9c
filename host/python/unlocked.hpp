// Lets go of the interpreter's lock, in a way that is safe in a daemon thread.
#pragma once

#include <pybind11/pybind11.h>
#include <unistd.h>

namespace sufsync::python {

class Unlocked {
 public:
  Unlocked() : state_(PyEval_SaveThread()) {}
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() { lock(); }

  /// Runs `work` with the lock. It must be called on the thread that made this object, and `work`
  /// must not throw.
  template <class Work>
  void with_lock(const Work& work) const {
    lock();
    work();
    PyEval_SaveThread();
  }

 private:
  /// Once the interpreter is exiting, Python before 3.14 ends a thread that asks for the lock, by
  /// unwinding its stack. That would abort in a destructor, so the thread waits for the exit here.
  void lock() const noexcept {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      for (;;) pause();
    }
  }

  PyThreadState* state_;
};

template <class Work>
void without_lock(const Work& work) {
  const Unlocked unlocked;
  work();
}

}  // namespace sufsync::python
