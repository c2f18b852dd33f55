"""What is handed in for a whole wall: 展開図, typical sections, summary and 数量計算書."""
