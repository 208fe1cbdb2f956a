"""The live slider as a widget of Streamlit's AppTest, which knows only Streamlit's own."""

import json

from scripts.harness import trigger


class LiveSlider:
    def __init__(self, app, proto):
        data = json.loads(proto.json)
        self.app, self.id, self.label, self.value = app, proto.id, data["label"], data["value"]
        self.min, self.max = data["stops"][0][0], data["stops"][-1][0]

    def set_value(self, value):
        """Release the slider at `value`, which reruns the page."""
        states = self.app._tree.get_widget_states()
        states.widgets.append(trigger(self.id, "moved", {"value": value, "serial": 1}))
        self.app._run(states)


def live_sliders(app):
    protos = [element.proto for element in app.get("bidi_component") if element.proto.component_name == "live"]
    return [LiveSlider(app, proto) for proto in protos if "stops" in json.loads(proto.json)]
