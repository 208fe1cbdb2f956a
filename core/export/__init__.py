"""Tables, figures, reports and scripts as files. Text from users or FRED stays text in each format."""
