"""From the markup of labels to `model/label.py`. Nothing that it names is ever opened."""
