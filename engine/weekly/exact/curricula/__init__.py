"""Lower bounds for curriculum-based timetabling.

From Kampke, "Novas Estratégias para Obtenção de Limitantes Inferiores para o Problema de Tabela-Horário de
Universidades". Every model here is a relaxation of the problem as its rules now stand.
"""
