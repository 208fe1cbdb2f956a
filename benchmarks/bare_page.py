"""The peer of the dashboard benchmarks: one slider and one plotly chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.title("Bare page")
frequency = st.slider("Frequency", 1, 100, 10, key="bare")
x = np.linspace(0, 1, 500)
st.plotly_chart(go.Figure(go.Scatter(x=x, y=np.sin(frequency * x))))
