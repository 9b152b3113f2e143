#include "bubblecover/cover/roadmap.hpp"

#include "bubblecover/cover/detail/start_component.hpp"

namespace bubblecover {

template <int Dim>
Roadmap<Dim>::Roadmap(CoverBuilder<Dim>& builder)
    : builder_(builder), component_(std::make_unique<detail::StartComponent<Dim>>()) {
  component_->add_unconnected(builder.cover()[1]);
}

template <int Dim>
Roadmap<Dim>::~Roadmap() = default;

template <int Dim>
double Roadmap<Dim>::place(const Point<Dim>& center) {
  const Bubble<Dim> bubble{center, builder_.measure(center)};
  if (!builder_.large_enough(bubble.radius)) return 0;
  builder_.add(bubble);
  component_->insert(bubble, builder_.reached(),
                     [this](const Bubble<Dim>& joined) { builder_.mark_reached(joined); });
  return bubble.radius;
}

template class Roadmap<2>;
template class Roadmap<3>;
template class Roadmap<any_dimension>;

}  // namespace bubblecover
