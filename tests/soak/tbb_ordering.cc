// Tells ThreadSanitizer the two orderings that an uninstrumented oneTBB hides from it: a task is
// made before it runs, and its memory is given back before it is used again. A suppression would
// not do, since it would also hide every race in the code that the tasks run.
//
// The linker sends the server's calls here. This file is not instrumented.
#include <oneapi/tbb/task_arena.h>
#include <sanitizer/tsan_interface.h>

#define BAHT_ENQUEUE "_ZN3tbb6detail2r17enqueueERNS0_2d14taskEPNS2_15task_arena_baseE"
#define BAHT_ALLOCATE "_ZN3tbb6detail2r18allocateERPNS0_2d117small_object_poolEm"
#define BAHT_DEALLOCATE \
  "_ZN3tbb6detail2r110deallocateERNS0_2d117small_object_poolEPvmRKNS2_14execution_dataE"

namespace baht::soak {

using tbb::detail::d1::execution_data;
using tbb::detail::d1::small_object_pool;
using tbb::detail::d1::task;
using tbb::detail::d1::task_arena_base;

void real_enqueue(task&, task_arena_base*) asm("__real_" BAHT_ENQUEUE);
void enqueue(task&, task_arena_base*) asm("__wrap_" BAHT_ENQUEUE);
void* real_allocate(small_object_pool*&, std::size_t) asm("__real_" BAHT_ALLOCATE);
void* allocate(small_object_pool*&, std::size_t) asm("__wrap_" BAHT_ALLOCATE);
void real_deallocate(small_object_pool&, void*, std::size_t,
                     const execution_data&) asm("__real_" BAHT_DEALLOCATE);
void deallocate(small_object_pool&, void*, std::size_t,
                const execution_data&) asm("__wrap_" BAHT_DEALLOCATE);

namespace {

class Relay final : public task {
 public:
  explicit Relay(task& work) : work_(&work) {}

  task* execute(execution_data& data) override { return arrive()->execute(data); }
  task* cancel(execution_data& data) override { return arrive()->cancel(data); }

 private:
  task* arrive() {
    task* const work = work_;
    delete this;
    __tsan_acquire(work);
    return work;
  }

  task* work_;
};

}  // namespace

void enqueue(task& work, task_arena_base* arena) {
  __tsan_release(&work);
  real_enqueue(*new Relay(work), arena);
}

void* allocate(small_object_pool*& pool, std::size_t bytes) {
  void* const memory = real_allocate(pool, bytes);
  __tsan_acquire(memory);
  return memory;
}

void deallocate(small_object_pool& pool, void* memory, std::size_t bytes,
                const execution_data& data) {
  __tsan_release(memory);
  real_deallocate(pool, memory, bytes, data);
}

}  // namespace baht::soak
