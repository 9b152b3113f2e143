#include "bindings.hpp"

// NOLINTNEXTLINE(readability-identifier-naming,performance-unnecessary-value-param)
NB_MODULE(_core, core) {
  namespace python = bubblecover::python;
  // A function that refers to its own field is never collected, which does no harm.
  nanobind::set_leak_warnings(false);
  const nanobind::exception<bubblecover::InputError> error(core, "InputError", PyExc_ValueError);
  python::bind_fields(core);
  python::bind_maps(core);
  python::bind_robots(core);
  python::bind_planning(core);
  python::bind_experiments(core);
  python::bind_methods(core);
}
